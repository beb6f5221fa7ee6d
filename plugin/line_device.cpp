#include "plugin/line_device.h"

#include <limits>
#include <optional>

#include "models/card_text.h"
#include "models/line_source.h"
#include "models/network.h"
#include "models/stepping/line_stepper.h"
#include "plugin/port_map.h"
#include "sda/error.h"
#include "sda/format.h"
#include "sda/parallel.h"

namespace sdastrip {
namespace {

using host::Severity;

// With uic the line starts without current, and charged as far as both its ends are.
Vector InitialCharge(const Vector& voltages) {
  const auto near = voltages.head(voltages.size() / 2).array();
  const auto far = voltages.tail(voltages.size() / 2).array();
  return (near.min(far).max(0.0) + near.max(far).min(0.0)).replicate(2, 1);
}

class LineDevice final : public host::Device {
 public:
  LineDevice(LineSource source, const Warnings& warnings)
      : source_(std::move(source)), ports_(source_.Conductors()) {
    const Matrix through = DcConductance(source_.Resistance(), source_.Length());
    dc_conductance_.resize(2 * through.rows(), 2 * through.rows());
    dc_conductance_ << through, -through, -through, through;
    rest_voltages_.setZero(dc_conductance_.rows());
    Warn(warnings);
  }

  void Load(const host::Circuit& circuit, const host::Pins& pins) override {
    if (!circuit.IsStepping()) return ports_.AddConductance(dc_conductance_, pins);
    if (!stepper_) StartTransient();
    stepper_->Predict(circuit.Time());
    ports_.AddConductance(stepper_->Conductance(), pins);
    ports_.AddCurrents(stepper_->Source(), pins);
  }

  void LoadSmallSignal(const host::Circuit& circuit, const host::Pins& pins) override {
    const double frequency = circuit.Frequency();
    const LineConstants constants = source_.Table(frequency)->At(frequency);
    ports_.AddAdmittance(AdmittanceOf(constants, frequency), pins);
    for (const std::string& warning : source_.RangeWarnings(frequency)) {
      // A wider table finds the same onset again, to other digits.
      const std::string_view subject =
          std::string_view(warning).substr(0, warning.find_first_of("0123456789"));
      outbox.push_back({Severity::kWarning, warning,
                        Format("{} {}", static_cast<const void*>(source_.Table().get()), subject)});
    }
    if (const std::optional<std::string> gain =
            GainWarning(constants, source_.Length(), frequency)) {
      outbox.push_back({Severity::kWarning, *gain, "gain"});
    }
  }

  double StepLimit() const override {
    return stepper_ ? stepper_->StepLimit() : std::numeric_limits<double>::infinity();
  }

  void Accept(const host::Circuit& circuit, const host::Pins& pins) override {
    const Vector& voltages = ports_.Voltages(pins);
    if (!circuit.IsStepping() || !stepper_) {
      stepper_.reset();
      rest_voltages_ = circuit.SkipsOperatingPoint() ? InitialCharge(voltages) : voltages;
      return;
    }
    stepper_->Advance(voltages);
    if (circuit.Time() >= circuit.StopTime() * (1.0 - 1e-9)) CheckBand();
  }

  // Twiss's theorem: a passive network's noise currents have the correlation 4 k T Re Y.
  double NoiseDensity(const host::Circuit& circuit, const host::Pins& pins) override {
    const ComplexVector gains = ports_.NoiseGains(pins);
    const double frequency = circuit.Frequency();
    const ComplexMatrix admittance =
        AdmittanceOf(source_.Table(frequency)->At(frequency), frequency);
    const double power = gains.dot(admittance.real().lazyProduct(gains)).real();
    return 4.0 * kBoltzmann * circuit.Temperature() * std::max(power, 0.0);
  }

 private:
  void Warn(const Warnings& warnings) {
    for (const std::string& warning : warnings) outbox.push_back({Severity::kWarning, warning});
  }

  ComplexMatrix AdmittanceOf(const LineConstants& constants, double frequency) const {
    return FullMatrix(Admittance(constants, source_.Length(), frequency));
  }

  void StartTransient() {
    stepper_.emplace(*source_.Fit(), rest_voltages_);
    outbox.push_back({Severity::kNote, DescribeFit(*source_.Fit())});
    Warn(source_.FitWarnings());
  }

  void CheckBand() {
    // The corners of a ramp that lasts 1.5 / fmax reach this.
    constexpr double kSignificant = 0.02;
    const double share = stepper_ ? stepper_->ShareAboveBand() : 0.0;
    if (share < kSignificant) return;
    const std::string band = Engineering(source_.Fit()->band, "Hz");
    outbox.push_back({Severity::kWarning,
                      Format("about {:.0f} % of the signal lay above the band of {}, where the "
                             "line is not accurate; raise fmax or slow the edges",
                             std::min(100.0 * share, 100.0), band),
                      "signal above " + band});
  }

  LineSource source_;
  PortMap ports_;
  Matrix dc_conductance_;
  Vector rest_voltages_;
  std::optional<LineStepper> stepper_;
};

std::unique_ptr<host::Device> CreateLineDevice(const host::ModelCard& given) {
  Warnings warnings;
  const Card written = ReadCardText(given.text, warnings);
  Card card;
  for (const host::Setting& setting : given.settings)
    card[setting.name] = {setting.numbers, setting.text};
  // The host cuts a name at its first space.
  if (written.contains("table")) card["table"] = written.at("table");
  const Line line = ResolveLine(card, warnings);
  RequireLength(line);
  LineSource source(line, given.netlist_folder, AvailableThreads());
  const Index count = source.Conductors();
  if (given.pin_counts[0] != count || given.pin_counts[2] != count) {
    throw InputError(
        Format("an instance has {} near and {} far pins; the line has {} signal strips{}, and "
               "needs that many at each end",
               given.pin_counts[0], given.pin_counts[2], count,
               HasReferenceMetal(source.Section()) ? "" : " (its last strip is the reference)"));
  }
  return std::make_unique<LineDevice>(std::move(source), warnings);
}

host::ValueKind KindOf(ParameterType type) {
  if (type == ParameterType::kList) return host::ValueKind::kList;
  if (type == ParameterType::kFlag) return host::ValueKind::kFlag;
  return type == ParameterType::kText ? host::ValueKind::kText : host::ValueKind::kNumber;
}

}  // namespace

host::DeviceType DescribeLineDevice() {
  host::DeviceType type{.name = "sdastrip",
                        .description = "Full-wave multilayer coupled transmission line",
                        .pin_groups = {{"near", true},
                                       {"near_reference", false},
                                       {"far", true},
                                       {"far_reference", false}},
                        .create = CreateLineDevice};
  for (const Parameter& parameter : Parameters()) {
    type.parameters.push_back(
        {parameter.name.data(), parameter.help.data(), KindOf(parameter.type)});
  }
  return type;
}

}  // namespace sdastrip
