#include "cli/design.h"
#include "cli/output/console.h"
#include "cli/verbs/verbs.h"
#include "models/text.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/modes.h"

namespace sdastrip::cli {
namespace {

using StripPair = std::array<Index, 2>;

// Counted from 0: those that --pair names, or else the middle two.
StripPair ChosenPair(const Arguments& arguments, Index strips) {
  if (strips < 2)
    throw InputError("--differential and --common need two signal strips, and the line has 1");
  if (!arguments.Has("pair")) {
    if (strips % 2 == 0) return {strips / 2 - 1, strips / 2};
    throw InputError(
        Format("a line of {} strips has no middle pair; name one, as with --pair 1,2", strips));
  }
  const std::vector<int> pair = arguments.Counts("pair", static_cast<int>(strips), "");
  if (pair.size() != 2 || pair[0] == pair[1])
    throw InputError(Format("--pair = '{}': must be two strips, such as 2,3",
                            Printable(arguments.Text("pair"))));
  return {pair[0] - 1, pair[1] - 1};
}

// From the characteristic impedance matrix, with no current in the other strips. For two equal
// strips these are 2 z_odd, z_even / 2 and the mean of the two.
double ImpedanceOf(const LinePoint& point, const Arguments& arguments) {
  LineConstants constants = point.constants;
  if (point.frequency == 0.0) constants.resistance.setZero();
  const ComplexMatrix impedance =
      Inverse(WavesOf(constants, std::max(point.frequency, 1e-9)).admittance);
  if (!arguments.Has("differential") && !arguments.Has("common")) return impedance(0, 0).real();
  const StripPair pair = ChosenPair(arguments, impedance.rows());
  const ComplexMatrix own = impedance(pair, pair);
  return (arguments.Has("common") ? 1.0 / Inverse(own).sum() : 2.0 * own.trace() - own.sum())
      .real();
}

ExitStatus DesignImpedance(const Arguments& arguments) {
  const bool of_pair = arguments.Has("differential") || arguments.Has("common");
  if (!of_pair) arguments.Forbid({"pair"}, "without --differential or --common");
  if (arguments.Has("differential")) arguments.Forbid({"common"}, "beside --differential");
  const double target = arguments.Positive("target", Quantity::kImpedance);
  const Goal goal{.wish = "gives " + Engineering(target, "ohm"),
                  .key = "z",
                  .quantity = {"impedance", "ohm"},
                  .offset = target,
                  .tolerance = 1e-3 * target,
                  .require =
                      [&](const LineSource& line) {
                        if (!of_pair) return;
                        const StripPair pair = ChosenPair(arguments, line.Conductors());
                        if (line.Conductors() > 2)
                          Note(Format("the target is for strips {} and {}; --pair picks others",
                                      pair[0] + 1, pair[1] + 1));
                      },
                  .objective =
                      [&](LineSource& line, double frequency, Diagnostics& diagnostics) {
                        return ImpedanceOf(line.SolveOrStatic({frequency}, diagnostics).front(),
                                           arguments) -
                               target;
                      }};
  return Design(arguments, goal) ? ExitStatus::kDone : ExitStatus::kFailed;
}

}  // namespace

Verb DesignImpedanceVerb() {
  return {"design",
          "impedance",
          "the value that meets an impedance",
          "LINE",
          DesignOptions(
              {{"target", "OHMS", "of strip 1, with matched neighbours"},
               {"differential", "", "the target is a pair's differential impedance", Arity::kFlag},
               {"common", "", "the target is a pair's common-mode impedance", Arity::kFlag},
               {"pair", "N,N", "the strips of that pair; the middle two by default"}}),
          DesignImpedance};
}

}  // namespace sdastrip::cli
