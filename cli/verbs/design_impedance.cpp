#include "cli/design.h"
#include "cli/verbs/verbs.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/modes.h"

namespace sdastrip::cli {
namespace {

// From the characteristic impedance matrix: for equal strips these are 2 z_odd, z_even / 2 and
// the mean of the two.
double ImpedanceOf(const LinePoint& point, const Arguments& arguments) {
  LineConstants constants = point.constants;
  if (point.frequency == 0.0) constants.resistance.setZero();
  const ComplexMatrix admittance = WavesOf(constants, std::max(point.frequency, 1e-9)).admittance;
  const ComplexMatrix impedance = Inverse(admittance);
  if (!arguments.Has("differential") && !arguments.Has("common")) return impedance(0, 0).real();
  if (impedance.rows() != 2) {
    throw InputError(
        Format("--differential and --common need two signal strips, and the line has {}",
               impedance.rows()));
  }
  return arguments.Has("common") ? (1.0 / admittance.sum()).real()
                                 : (2.0 * impedance.trace() - impedance.sum()).real();
}

ExitStatus DesignImpedance(const Arguments& arguments) {
  if (arguments.Has("differential")) arguments.Forbid({"common"}, "beside --differential");
  const double target = arguments.Positive("target", Quantity::kImpedance);
  const Goal goal{.wish = "gives " + Engineering(target, "ohm"),
                  .key = "z",
                  .quantity = {"impedance", "ohm"},
                  .offset = target,
                  .tolerance = 1e-3 * target,
                  .objective = [&](LineSource& line, double frequency, Warnings& warnings) {
                    return ImpedanceOf(line.Solve({frequency}, warnings).front(), arguments) -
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
               {"common", "", "the target is a pair's common-mode impedance", Arity::kFlag}}),
          DesignImpedance};
}

}  // namespace sdastrip::cli
