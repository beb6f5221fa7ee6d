#include <sdastrip/line.h>

#include <cmath>
#include <iostream>

// Alumina microstrip, whose impedance is that of alumina_single in the reference file.
int main() {
  sdastrip::api::CrossSection section;
  section.widths = {0.6e-3};
  section.below = {{0.6e-3, 9.7}};
  const sdastrip::api::Line line(section);

  const auto solved = line.Solve({1e9});
  for (const sdastrip::api::Warning& warning : solved.warnings)
    std::cerr << warning.code << ": " << warning.message << '\n';
  const double impedance = solved.value[0].modes[0].impedance.real();
  const double through = std::abs(line.Scattering(0.01, {1e9}).value[0][1][0]);

  sdastrip::api::Bench bench;
  bench.length = 0.01;
  bench.source = {{0.0, 100e-12}, {0.0, 1.0}};
  bench.stop_time = 1e-9;
  const double settled = line.PulseResponse(bench).value[1].values.back();

  std::cout << impedance << " ohm, |S21| " << through << ", far end " << settled << " V\n";
  return std::abs(impedance - 49.53082) < 1e-4 && through > 0.999 && std::abs(settled - 0.5) < 1e-3
             ? 0
             : 1;
}
