#include "models/card/stack_up.h"

#include <algorithm>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"
#include "sda/geometry/materials.h"

namespace sdastrip {
namespace {

bool IsDielectric(const Ply& ply) {
  return ply.kind == PlyKind::kCore || ply.kind == PlyKind::kPrepreg;
}

class StackReader {
 public:
  explicit StackReader(std::vector<Ply> plies) : plies_(std::move(plies)) {
    std::erase_if(plies_, [](const Ply& ply) {
      return ply.kind != PlyKind::kCopper && ply.thickness == 0.0;
    });
  }

  BoardLine Read(const LayerChoice& choice) && {
    const Index signal = CopperNamed("--layer", choice.signal);
    // A strip is etched on its core, and the prepreg flows round it.
    const Index outward = Filler(signal);
    const double thickness = choice.thickness ? *choice.thickness : ThicknessOf(plies_[signal]);
    line_.card["t"].numbers = {thickness};
    std::vector<std::string> planes;
    for (const Index step : {-outward, outward}) {
      const std::optional<Index> plane = PlaneTowards(signal, step, choice);
      if (plane) planes.push_back(Printable(plies_[*plane].name));
      AddSide(signal, step, plane, step == outward ? std::optional(thickness) : std::nullopt);
    }
    line_.description = Format(
        "{}, with {}", Printable(plies_[signal].name),
        planes.empty() ? "no reference plane" : Join(planes, " and ") + " as solid reference");
    return std::move(line_);
  }

 private:
  bool Holds(Index index) const { return index >= 0 && index < std::ssize(plies_); }

  Index CopperNamed(std::string_view item, std::string_view name) const {
    std::vector<std::string> names;
    for (Index index = 0; index < std::ssize(plies_); ++index) {
      const Ply& ply = plies_[index];
      if (ply.kind != PlyKind::kCopper) continue;
      if (Lower(ply.name) == Lower(name) || (!name.empty() && Lower(ply.own_name) == Lower(name)))
        return index;
      names.push_back(ply.name);
    }
    throw InputError(Format("{} = '{}': the board's copper layers are {}", item, Printable(name),
                            Printable(Join(names, ", "))));
  }

  // The direction of the ply that fills the room beside this copper: -1 is up.
  Index Filler(Index copper) const {
    const auto softness = [&](Index index) {
      return !Holds(index) || !IsDielectric(plies_[index]) ? 2
             : plies_[index].kind == PlyKind::kPrepreg     ? 1
                                                           : 0;
    };
    return softness(copper + 1) > softness(copper - 1) ? 1 : -1;
  }

  std::optional<Index> PlaneTowards(Index signal, Index step, const LayerChoice& choice) const {
    std::optional<Index> plane;
    for (Index index = signal + step; !choice.planes && Holds(index); index += step) {
      if (plies_[index].kind == PlyKind::kCopper) return index;
    }
    for (const std::string& name : choice.planes.value_or(std::vector<std::string>())) {
      const Index index = CopperNamed("--reference", name);
      if ((index - signal) * step < 0) continue;
      if (index == signal || plane)
        throw InputError(
            Format("--reference = '{}': name at most one other layer on each side of the line",
                   Printable(name)));
      plane = index;
    }
    return plane;
  }

  void Remark(const Ply& ply, std::string_view item, const std::string& text) {
    const Diagnostic remark{Code::kAssumed, text, Format("{} {}", Printable(ply.name), item)};
    if (std::find(line_.assumptions.begin(), line_.assumptions.end(), remark) ==
        line_.assumptions.end())
      line_.assumptions.push_back(remark);
  }

  double Assume(const Ply& ply, std::string_view what, double value, std::string_view unit = "") {
    Remark(
        ply, what,
        Format("{} has no {}; {} is assumed", Printable(ply.name), what, Engineering(value, unit)));
    return value;
  }

  // A card has one fref: that of the first ply that it takes, which is next to the strips.
  Material AtReferenceFrequency(const Ply& ply, const Material& material) {
    if (!ply.dielectric_model.empty() && ply.dielectric_model != "djordjevic_sarkar") {
      Remark(ply, "dielectric_model",
             Format("{} has dielectric_model {}; Djordjevic and Sarkar's is used{}",
                    Printable(ply.name), Printable(ply.dielectric_model),
                    ply.dielectric_model == "constant" ? ", unless you add causal=false" : ""));
    }
    const double given = ply.frequency.value_or(0.0) > 0.0 ? *ply.frequency : kUsualFrequency;
    if (!reference_frequency_) {
      reference_frequency_ = given;
      if (given != kUsualFrequency) line_.card["fref"].numbers = {given};
    }
    return given == *reference_frequency_
               ? material
               : MovedInFrequency(material, given, *reference_frequency_);
  }

  // The assumed values are KiCad's own defaults.
  double ThicknessOf(const Ply& ply) {
    if (ply.thickness) return *ply.thickness;
    if (IsDielectric(ply))
      throw InputError(
          Format("layer '{}' has no thickness; set it in Board Setup", Printable(ply.name)));
    return Assume(ply, "thickness", ply.kind == PlyKind::kMask ? 10e-6 : 35e-6, "m");
  }

  Material MaterialOf(const Ply& ply) {
    const bool is_mask = ply.kind == PlyKind::kMask;
    Material material{
        ply.permittivity.value_or(0.0) >= 1.0 ? *ply.permittivity
                                              : Assume(ply, "epsilon_r", is_mask ? 3.3 : 4.5),
        ply.loss_tangent ? *ply.loss_tangent : Assume(ply, "loss_tangent", is_mask ? 0.0 : 0.02)};
    if (material.permittivity == 1.0) {
      Remark(ply, "epsilon_r",
             Format("{} has epsilon_r 1, which may be a placeholder; it is taken as air",
                    Printable(ply.name)));
      material.loss_tangent = 0.0;
    }
    return AtReferenceFrequency(ply, material);
  }

  // `metal` is the strips' thickness on the side that they stand in.
  void AddSide(Index signal, Index step, std::optional<Index> plane, std::optional<double> metal) {
    const std::string suffix = metal ? "_above" : "";
    Card& card = line_.card;
    std::vector<Layer> layers;
    for (Index index = signal + step; Holds(index) && index != plane; index += step) {
      const Ply& ply = plies_[index];
      if (metal && ply.kind == PlyKind::kMask && index == signal + step) {
        const Material material = MaterialOf(ply);
        card["mask"].numbers = {ThicknessOf(ply)};
        card["er_mask"].numbers = {material.permittivity};
        card["tand_mask"].numbers = {material.loss_tangent};
      } else if (ply.kind != PlyKind::kCopper) {
        layers.push_back({ThicknessOf(ply), MaterialOf(ply)});
      } else if (const Index filler = index + Filler(index);
                 Holds(filler) && IsDielectric(plies_[filler])) {
        layers.push_back({ThicknessOf(ply), MaterialOf(plies_[filler])});
        Remark(ply, "copper",
               Format("{} is taken as etched away, and filled by {}", Printable(ply.name),
                      Printable(plies_[filler].name)));
      }
    }
    if (metal && !layers.empty()) layers.front().height += *metal;
    for (const Layer& layer : layers) {
      card["h" + suffix].numbers.push_back(layer.height);
      card["er" + suffix].numbers.push_back(layer.material.permittivity);
      card["tand" + suffix].numbers.push_back(layer.material.loss_tangent);
    }
    if (metal && plane) card["cover"].numbers = {1.0};
    if (!metal && !plane) card["ground"].numbers = {0.0};
  }

  std::vector<Ply> plies_;
  BoardLine line_;
  std::optional<double> reference_frequency_;
};

}  // namespace

BoardLine LineOnLayer(const std::vector<Ply>& plies, const LayerChoice& choice) {
  return StackReader(plies).Read(choice);
}

}  // namespace sdastrip
