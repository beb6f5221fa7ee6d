#include "models/board/board_stack.h"

#include <algorithm>
#include <cmath>

#include "models/card/stack_up.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {

BoardStack::BoardStack(std::vector<Ply> plies, const BoardLayers& layers, Diagnostics& diagnostics)
    : plies_(std::move(plies)) {
  std::vector<std::string> listed;
  for (const CopperLayer& copper : layers.coppers) listed.push_back(copper.name);
  for (const Ply& ply : plies_) {
    if (ply.kind == PlyKind::kCopper) names_.push_back(ply.name);
  }
  if (names_.size() != listed.size()) {
    throw InputError(Format(
        "its stack-up has the copper layers {}, but its list of layers has {}; save Board Setup "
        "again, or give --stackup",
        Printable(Join(names_, ", ")), Join(listed, ", ")));
  }
  const BoardLine whole = LineOnLayer(plies_, {names_, std::vector<std::string>()});
  Append(whole.assumptions, diagnostics);
  const auto list = [&](const std::string& name) {
    return whole.card.contains(name) ? whole.card.at(name).numbers : std::vector<double>();
  };
  // The card is that of tracks on every layer, with y = 0 under those on top.
  const std::vector<double> heights = list("h");
  double depth = 0.0;
  for (std::size_t index = 0; index < heights.size(); ++index) {
    const Material material{list("er")[index], list("tand")[index]};
    slabs_.emplace_back(Span{depth, depth + heights[index]}, material);
    depth += heights[index];
  }
  const std::vector<double> bases = Layers() > 1 ? list("y") : std::vector{0.0};
  const std::vector<double> thicknesses = list(Layers() > 1 ? "thickness" : "t");
  for (int layer = 0; layer < Layers(); ++layer) {
    const double top = -bases[layer] - thicknesses[layer];
    levels_.push_back({-bases[layer], top});
    depths_.push_back({std::min(top, -bases[layer]), std::max(top, -bases[layer])});
    if (layer == 0 || Between(layer - 1, layer) > 0.0) continue;
    throw InputError(Format("its stack-up has no laminate between {} and {}",
                            Printable(names_[layer - 1]), Printable(names_[layer])));
  }
  if (whole.card.contains("h_above")) {
    throw InputError(Format("its stack-up has laminate above {}; give a coating as the mask",
                            Printable(names_.front())));
  }
  if (whole.card.contains("mask")) {
    levels_.front().coat = {list("mask").front(), {list("er_mask").front()}};
    slabs_.emplace(slabs_.begin(), Span{-list("mask").front(), 0.0}, levels_.front().coat.material);
  }
  if (Layers() > 1 && plies_.back().kind == PlyKind::kMask && plies_.back().thickness != 0.0)
    levels_.back().coat = {slabs_.back().first.Size(), slabs_.back().second};
}

double BoardStack::Between(int layer, int other) const {
  return layer == kNoLayer || other == kNoLayer ? HUGE_VAL : depths_[layer].GapTo(depths_[other]);
}

Material BoardStack::LaminateWithin(LayersAround layers) const {
  const Span room{depths_[std::max(layers[0], 0)].to,
                  depths_[layers[1] == kNoLayer ? Layers() - 1 : layers[1]].from};
  Material mean;
  double total = 0.0;
  for (const auto& [span, material] : slabs_) {
    const double height = std::min(span.to, room.to) - std::max(span.from, room.from);
    if (height <= 0.0) continue;
    total += height;
    mean.permittivity += (material.permittivity - mean.permittivity) * height / total;
    mean.loss_tangent += (material.loss_tangent - mean.loss_tangent) * height / total;
  }
  return mean;
}

Card BoardStack::CardOf(const Profile& profile) const {
  LayerChoice choice{{}, std::vector<std::string>()};
  for (const ProfileStrip& strip : profile.strips) choice.signals.push_back(names_[strip.layer]);
  if (std::ranges::count(choice.signals, choice.signals.front()) == std::ssize(choice.signals))
    choice.signals.resize(1);
  for (const int plane : profile.planes) {
    if (plane != kNoLayer) choice.planes->push_back(names_[plane]);
  }
  Card card = LineOnLayer(plies_, choice).card;
  const bool has_ground = std::ranges::any_of(profile.strips, &ProfileStrip::is_ground);
  double net = 0.0;
  for (const ProfileStrip& strip : profile.strips) {
    card["w"].numbers.push_back(strip.width);
    if (profile.strips.size() > 1) card["x"].numbers.push_back(strip.centre);
    if (has_ground) card["net"].numbers.push_back(strip.is_ground ? 0.0 : ++net);
  }
  if (!profile.HasReturn()) {
    card.erase("ground");
    card["h"].numbers.push_back(kStandInDistance);
    card["er"].numbers.push_back(1.0);
    card["tand"].numbers.push_back(0.0);
  }
  return card;
}

std::unique_ptr<const PanelSolver> BoardStack::SolverWithin(const Enclosure& enclosure) const {
  const auto& [planes, stand_in] = enclosure;
  Span room = slabs_.empty() ? Span() : Span{slabs_.front().first.from, slabs_.back().first.to};
  if (planes[0] != kNoLayer) room.from = depths_[planes[0]].to;
  if (planes[1] != kNoLayer) room.to = depths_[planes[1]].from;
  LayerStack stack{
      {}, {planes[0] != kNoLayer || stand_in == 0, planes[1] != kNoLayer || stand_in == 1}};
  if (stand_in == 0) stack.layers.push_back({kStandInDistance});
  for (const auto& [span, material] : slabs_) {
    const double height = std::min(span.to, room.to) - std::max(span.from, room.from);
    if (height > kSamePlace * kSamePlace) stack.layers.push_back({height, material});
  }
  if (stand_in == 1) stack.layers.push_back({kStandInDistance});
  const double origin = room.from - (stand_in == 0 ? kStandInDistance : 0.0);
  std::vector<MetalLevel> levels(
      levels_.begin() + planes[0] + 1,
      planes[1] == kNoLayer ? levels_.end() : levels_.begin() + planes[1]);
  for (MetalLevel& level : levels) level = {level.base - origin, level.top - origin, level.coat};
  return std::make_unique<const PanelSolver>(stack, std::move(levels));
}

StaticEstimate BoardStack::Estimate(const Profile& profile) const {
  // The card has it under its strips' bases.
  const MetalLevel& first = levels_[profile.strips.front().layer];
  const Enclosure enclosure{profile.planes, profile.HasReturn()      ? kNoLayer
                                            : first.top > first.base ? 0
                                                                     : 1};
  const PanelSolver* solver = nullptr;
  {
    const std::lock_guard<std::mutex> lock(solvers_->mutex);
    std::unique_ptr<const PanelSolver>& made = solvers_->made[enclosure];
    if (!made) made = SolverWithin(enclosure);
    solver = made.get();
  }
  std::vector<PanelStrip> strips;
  strips.reserve(profile.strips.size());
  for (const auto& [layer, centre, width, is_ground] : profile.strips)
    strips.push_back({static_cast<std::size_t>(layer - profile.planes[0] - 1),
                      {centre, width / 2.0},
                      is_ground});
  return solver->Solve(strips);
}

}  // namespace sdastrip
