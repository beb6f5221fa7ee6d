// The stack-up of a KiCad board, releases 6 to 9.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace sdastrip {

enum class PlyKind { kCopper, kCore, kPrepreg, kMask };

// A layer, or one sublayer of it. KiCad leaves out the values of an unnamed material.
struct Ply {
  std::string name;
  std::string own_name;  // What the user calls a copper layer, if anything.
  PlyKind kind = PlyKind::kCore;
  std::optional<double> thickness;
  std::optional<double> permittivity;
  std::optional<double> loss_tangent;
  std::optional<double> frequency;  // At which those two are given.
  std::string dielectric_model;     // Empty if the board names none.
};

// From top to bottom. Throws InputError, with advice if the board has no stack-up.
std::vector<Ply> ParseKicadBoard(std::string_view text);

}  // namespace sdastrip
