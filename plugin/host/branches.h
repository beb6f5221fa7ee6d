// Branch currents and matrix cells of a device's own choice. A code model can ask for neither. But
// the host's generic set-up makes both for any instance that it is shown, without checking it
// against the device's declaration. So it is shown scratch instances, which are in no circuit.
#pragma once

#include <deque>
#include <span>
#include <vector>

#include "plugin/host/device.h"
#include "plugin/host/records.h"

namespace sdastrip::host {

class Branches {
 public:
  // The host must have set the instance up.
  explicit Branches(Instance* instance);
  ~Branches();
  Branches(const Branches&) = delete;
  Branches& operator=(const Branches&) = delete;

  // With the arguments of the set-up hook.
  void SetUp(const BranchPattern& pattern, void* matrix, void* circuit);
  // Passes the cells to one of the host's three functions that move them for KLU.
  void Bind(int slot, void* circuit);
  bool IsBoundToKlu() const { return is_bound_to_klu_; }
  // The host exits if a branch is left in a circuit that it sets up again.
  void RemoveFrom(void* circuit);

  // The host's number for an unknown of the pattern. Ground has 0.
  int EquationOf(int unknown) const { return equations_[unknown]; }
  std::span<const int> OwnEquations() const { return std::span(equations_).subspan(pin_count_); }

  template <class Scalar>
  void Add(std::span<const Scalar> values) const {
    for (const Cell& cell : cells_) *static_cast<Scalar*>(*cell.address) += values[cell.index];
  }

 private:
  // KLU moves a cell, so its address is fetched each time from where the host keeps it.
  struct Cell {
    void* const* address;
    std::size_t index;
  };

  void* NewRecord(std::size_t size);
  Model* NewModel();
  void* NewPinGroup(PinGroupTail tail, int port_type, const std::vector<int>& nodes);
  Instance* AddInstance(Model* model, std::initializer_list<void*> pin_groups);
  std::vector<int> EquationsOf(const std::vector<int>& unknowns) const;

  Instance* instance_;
  std::vector<int> equations_;
  std::size_t pin_count_ = 0;
  std::deque<std::vector<void*>> records_;
  std::deque<std::string> names_;
  Model* of_branches_ = nullptr;
  Model* of_cells_ = nullptr;
  bool is_bound_to_klu_ = false;
  std::vector<Cell> cells_;  // Without those of ground.
};

}  // namespace sdastrip::host
