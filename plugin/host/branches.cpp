#include "plugin/host/branches.h"

#include <algorithm>
#include <new>
#include <stdexcept>

#include "plugin/host/host.h"
#include "sda/base/format.h"

namespace sdastrip::host {
namespace {

// The host's port types "g", which has cells, and "h", which has a branch.
constexpr int kConductancePort = 5;
constexpr int kResistancePort = 7;

// Zeroed bytes after the last member that is known. No release has more than 130.
constexpr std::size_t kSpareBytes = 384;

constexpr int kPointerSize = sizeof(void*);

PortMatrix& MatrixOfPort(void* port) { return At<PortMatrix>(port, TheHost().release.port_matrix); }

void SetUpScratch(Model* model, void* matrix, void* circuit) {
  // The states that the host counts for an input are used only by its generic loader.
  int state_count = 0;
  if (TheHost().Call(kGenericSetup, matrix, model, circuit, &state_count) != 0)
    throw std::runtime_error("ngspice could not add the element's branch currents");
}

}  // namespace

Branches::Branches(Instance* instance) : instance_(instance) {
  ForEachPin(instance,
             [&](std::size_t /*pin*/, const PortMatrix& port) { equations_.push_back(port.node); });
  pin_count_ = equations_.size();
}

// This frees the host's arrays. Without a branch it needs no circuit.
Branches::~Branches() {
  void* const no_circuit = nullptr;
  if (of_cells_ != nullptr) TheHost().Call(kGenericUnsetup, of_cells_, no_circuit);
}

void* Branches::NewRecord(std::size_t size) {
  return static_cast<void*>(records_.emplace_back(size / sizeof(void*) + 1).data());
}

// It has no parameters.
Model* Branches::NewModel() {
  return new (NewRecord(TheHost().release.model_parameters + kSpareBytes))
      Model{.type = instance_->model->type, .name = instance_->model->name};
}

void* Branches::NewPinGroup(PinGroupTail tail, int port_type, const std::vector<int>& nodes) {
  const ReleaseLayout& release = TheHost().release;
  tail.count = static_cast<int>(nodes.size());
  tail.ports = records_.emplace_back(nodes.size()).data();
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    void* const port = tail.ports[index] = NewRecord(release.port_matrix + kSpareBytes);
    At<int>(port, 0) = port_type;
    MatrixOfPort(port).node = nodes[index];
  }
  void* const group = NewRecord(release.pin_group_ports + kSpareBytes);
  At<PinGroupTail>(group, release.pin_group_ports - std::ptrdiff_t{offsetof(PinGroupTail, ports)}) =
      tail;
  return group;
}

Instance* Branches::AddInstance(Model* model, std::initializer_list<void*> pin_groups) {
  const ReleaseLayout& release = TheHost().release;
  auto* const instance = new (NewRecord(release.instance_variables + kSpareBytes))
      Instance{.model = model, .next = model->instances, .name = instance_->name};
  At<Counted<void*>>(instance, release.instance_pin_groups - kPointerSize) = {
      static_cast<int>(pin_groups.size()), records_.emplace_back(pin_groups).data()};
  At<InstanceTail>(instance, release.instance_variables - kPointerSize).is_analog = 1;
  return model->instances = instance;
}

std::vector<int> Branches::EquationsOf(const std::vector<int>& unknowns) const {
  std::vector<int> equations(unknowns.size());
  std::ranges::transform(unknowns, equations.begin(),
                         [this](int unknown) { return EquationOf(unknown); });
  return equations;
}

void Branches::SetUp(const BranchPattern& pattern, void* matrix, void* circuit) {
  const Host& host = TheHost();
  // A port between ground and ground that is neither input nor output gets a branch and no cell.
  // The host saves no vector with "#internal" in its name.
  of_branches_ = NewModel();
  std::vector<void*> currents(pattern.count);
  for (int branch = pattern.count - 1; branch >= 0; --branch) {
    currents[branch] = NewPinGroup({}, kResistancePort, {0});
    AddInstance(of_branches_, {currents[branch]})->name =
        names_.emplace_back(Format("{}#internal{}", instance_->name, branch + 1)).c_str();
  }
  SetUpScratch(of_branches_, matrix, circuit);
  for (void* const current : currents)
    equations_.push_back(MatrixOfPort(host.PortsOf(current).front()).branch);

  // Each output gets a cell for each input, and a branch's number serves as a node's.
  of_cells_ = NewModel();
  std::vector<std::pair<void*, void*>> blocks;
  for (const CellBlock& block : pattern.blocks) {
    blocks.emplace_back(NewPinGroup({.is_output = 1}, kConductancePort, EquationsOf(block.rows)),
                        NewPinGroup({.is_input = 1}, kConductancePort, EquationsOf(block.columns)));
    AddInstance(of_cells_, {blocks.back().first, blocks.back().second});
  }
  SetUpScratch(of_cells_, matrix, circuit);
  std::size_t index = 0;
  for (const auto& [rows, columns] : blocks) {
    for (void* const row : host.PortsOf(rows)) {
      std::ptrdiff_t place = 0;
      for (void* const column : host.PortsOf(columns)) {
        if (MatrixOfPort(row).node != 0 && MatrixOfPort(column).node != 0)
          cells_.push_back({&At<void*>(MatrixOfPort(row).cells[1], place), index});
        place += host.CellEntrySize();
        ++index;
      }
    }
  }
}

void Branches::Bind(int slot, void* circuit) {
  is_bound_to_klu_ = true;
  if (of_cells_ != nullptr) TheHost().Call(slot, of_cells_, circuit);
}

void Branches::RemoveFrom(void* circuit) {
  if (of_branches_ != nullptr) TheHost().Call(kGenericUnsetup, of_branches_, circuit);
  of_branches_ = nullptr;
}

}  // namespace sdastrip::host
