// A board's plies, and the cross-sections that profiles make in them.
#pragma once

#include <mutex>

#include "models/board/profile.h"
#include "models/card/card.h"
#include "sda/line_solver.h"

namespace sdastrip {

// Beyond the board. It stands in for the return of a track that has none within reach.
inline constexpr double kStandInDistance = 5e-3;

class BoardStack {
 public:
  // Warns of the values that it assumes. Throws InputError unless the plies have the board's
  // copper.
  BoardStack(std::vector<Ply> plies, const BoardLayers& layers, Diagnostics& diagnostics);

  int Layers() const { return static_cast<int>(names_.size()); }
  const std::string& NameOf(int layer) const { return names_[layer]; }

  // Of a copper layer's faces, from the top of the board.
  Span DepthOf(int layer) const { return depths_[layer]; }

  // Between the facing sides of two layers; infinite if one is kNoLayer.
  double Between(int layer, int other) const;

  // The mean of what lies between two layers, or from one to the board's face.
  Material LaminateWithin(LayersAround layers) const;

  // Without a length.
  Card CardOf(const Profile& profile) const;

  // Of the line that the card describes. It may be called from several threads at once.
  StaticEstimate Estimate(const Profile& profile) const;

 private:
  // The planes, and the side of the stand-in or kNoLayer.
  using Enclosure = std::pair<LayersAround, int>;
  struct Solvers {
    std::mutex mutex;
    std::map<Enclosure, std::unique_ptr<const PanelSolver>> made;
  };

  std::unique_ptr<const PanelSolver> SolverWithin(const Enclosure& enclosure) const;

  std::vector<Ply> plies_;
  std::vector<std::string> names_;
  std::vector<Span> depths_;
  std::vector<std::pair<Span, Material>> slabs_;  // By depth, with the masks laid flat.
  std::vector<MetalLevel> levels_;
  std::shared_ptr<Solvers> solvers_ = std::make_shared<Solvers>();
};

}  // namespace sdastrip
