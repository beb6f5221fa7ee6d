#include "models/card/usual_stack_ups.h"

#include <algorithm>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip {
namespace {

constexpr double kOuterCopper = 35e-6;
constexpr double kUsualMask = 10e-6;
constexpr double kUsualBoard = 1.6e-3;

struct Laminate {
  PlyKind kind;
  double thickness;
  double permittivity;
};

// Symmetric, so `laminates` lists the top half and the middle.
struct Build {
  std::string name;
  std::vector<Laminate> laminates;
  double inner_copper = 0.0;
  double loss_tangent = 0.02;
};

// As the makers publish them: JLCPCB's impedance builds, and OSH Park's service on FR408.
const std::vector<Build>& Builds() {
  using enum PlyKind;
  static const std::vector<Build> kBuilds{
      {"fr4-2", {{kCore, 1.51e-3, 4.5}}},
      {"jlc04161h-7628", {{kPrepreg, 210.4e-6, 4.4}, {kCore, 1.065e-3, 4.6}}, 15.2e-6},
      {"jlc04161h-3313", {{kPrepreg, 99.4e-6, 4.1}, {kCore, 1.265e-3, 4.6}}, 15.2e-6},
      {"jlc06161h-3313",
       {{kPrepreg, 99.4e-6, 4.1}, {kCore, 550e-6, 4.6}, {kPrepreg, 108.8e-6, 4.16}},
       15.2e-6},
      {"oshpark-4-fr408", {{kPrepreg, 170.2e-6, 3.66}, {kCore, 1.194e-3, 3.66}}, 17.8e-6, 0.012}};
  return kBuilds;
}

std::vector<Ply> PliesOf(const Build& build) {
  const std::size_t count = 2 * build.laminates.size() - 1;
  std::vector<Ply> plies{{"F.Mask", "", PlyKind::kMask, kUsualMask, 3.3, 0.0},
                         {"F.Cu", "", PlyKind::kCopper, kOuterCopper}};
  for (std::size_t index = 0; index < count; ++index) {
    const Laminate& laminate = build.laminates[std::min(index, count - 1 - index)];
    plies.push_back({Format("dielectric {}", index + 1), "", laminate.kind, laminate.thickness,
                     laminate.permittivity, build.loss_tangent});
    plies.push_back(index + 1 < count ? Ply{Format("In{}.Cu", index + 1), "", PlyKind::kCopper,
                                            build.inner_copper}
                                      : Ply{"B.Cu", "", PlyKind::kCopper, kOuterCopper});
  }
  plies.push_back({"B.Mask", "", PlyKind::kMask, kUsualMask, 3.3, 0.0});
  return plies;
}

// Foil on prepreg outside, and cores of one thickness that take up the rest.
Build UsualBuild(int coppers, double thickness) {
  constexpr double kInnerCopper = 17.5e-6;
  const double room = thickness - 2.0 * (kOuterCopper + kUsualMask) - (coppers - 2) * kInnerCopper;
  constexpr double kThinnestLaminate = 10e-6;
  if (!(room > (coppers - 1) * kThinnestLaminate && thickness < 0.1)) {
    throw InputError(
        Format("the board has no stack-up, and no usual one has {} copper layers in {}; give "
               "--stackup",
               coppers, Engineering(thickness, "m")));
  }
  if (coppers == 2) return {"", {{PlyKind::kCore, room, 4.5}}};
  const double prepreg = std::min(coppers == 4 ? 0.2e-3 : 0.1e-3, room / (coppers - 1));
  const int cores = coppers / 2 - 1;
  const double core = (room - (cores + 1) * prepreg) / cores;
  Build build{"", {}, kInnerCopper};
  for (int index = 0; index <= cores; ++index) {
    build.laminates.push_back(index % 2 == 0 ? Laminate{PlyKind::kPrepreg, prepreg, 4.4}
                                             : Laminate{PlyKind::kCore, core, 4.5});
  }
  return build;
}

std::vector<Ply> AssumedPlies(const BoardLayers& board, Diagnostics& diagnostics) {
  const int coppers = static_cast<int>(board.coppers.size());
  if (coppers == 0 || coppers % 2 != 0) {
    throw InputError(Format(
        "the board has no stack-up, and no usual one has its {} copper layers; give --stackup",
        coppers));
  }
  const double thickness = board.thickness.value_or(kUsualBoard);
  const Build build = UsualBuild(coppers, thickness);
  std::vector<Ply> plies = PliesOf(build);
  std::vector<std::string> heights;
  for (const Ply& ply : plies) {
    if (ply.kind == PlyKind::kCore || ply.kind == PlyKind::kPrepreg)
      heights.push_back(Format("{:.3g}", 1e3 * *ply.thickness));
  }
  diagnostics.push_back(
      {Code::kAssumed,
       Format("the board has no stack-up, so a usual one of {} layers in {} is assumed: FR-4 of {} "
              "mm. Give yours with --stackup, or in KiCad's Board Setup",
              coppers, Engineering(thickness, "m"), Join(heights, ", ")),
       "stack-up"});
  return plies;
}

}  // namespace

std::vector<std::string> FactoryBuildNames() {
  std::vector<std::string> names;
  for (const Build& build : Builds()) names.push_back(build.name);
  return names;
}

std::vector<Ply> FactoryBuild(std::string_view name) {
  const auto build = std::ranges::find(Builds(), Lower(name), &Build::name);
  return build == Builds().end() ? std::vector<Ply>() : PliesOf(*build);
}

std::vector<Ply> StackUpOf(const BoardLayers& board, std::vector<Ply> given,
                           Diagnostics& diagnostics) {
  if (given.empty() && !board.plies.empty()) return board.plies;
  std::vector<Ply> plies = given.empty() ? AssumedPlies(board, diagnostics) : std::move(given);
  if (board.coppers.empty()) return plies;
  const auto count = std::ranges::count(plies, PlyKind::kCopper, &Ply::kind);
  if (count != std::ssize(board.coppers)) {
    throw InputError(Format("--stackup has {} copper layers, but the board has {}", count,
                            board.coppers.size()));
  }
  auto copper = board.coppers.begin();
  for (Ply& ply : plies) {
    if (ply.kind != PlyKind::kCopper) continue;
    ply.name = copper->name;
    ply.own_name = (copper++)->own_name;
  }
  return plies;
}

}  // namespace sdastrip
