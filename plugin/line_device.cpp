#include "plugin/line_device.h"

#include <limits>
#include <optional>

#include "models/card/card_text.h"
#include "models/line_source.h"
#include "models/stepping/line_stepper.h"
#include "models/table/network.h"
#include "plugin/port_map.h"
#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/parallel.h"

namespace sdastrip {
namespace {

void Post(const Diagnostics& diagnostics, host::Outbox& outbox) {
  for (const Diagnostic& diagnostic : diagnostics) {
    outbox.push_back({diagnostic.IsWarning() ? host::Severity::kWarning : host::Severity::kNote,
                      Describe(diagnostic),
                      Format("{} {}", InfoOf(diagnostic.code).name, diagnostic.subject)});
  }
}

// With uic the line starts without current, and charged as far as both its ends are.
Vector InitialCharge(const Vector& voltages) {
  const auto near = voltages.head(voltages.size() / 2).array();
  const auto far = voltages.tail(voltages.size() / 2).array();
  return (near.min(far).max(0.0) + near.max(far).min(0.0)).replicate(2, 1);
}

class LineDevice final : public host::Device {
 public:
  LineDevice(LineSource source, host::Outbox& outbox)
      : source_(std::move(source)), outbox_(outbox), ports_(source_.Conductors()) {
    const DcNetwork at_dc =
        DcNetworkOf(source_.DcResistance(), source_.DcLeakage(), source_.Length());
    const Matrix through = at_dc.Conductance();
    dc_conductance_.resize(2 * through.rows(), 2 * through.rows());
    dc_conductance_ << through + at_dc.leakage, -through, -through, through + at_dc.leakage;
    rest_voltages_.setZero(dc_conductance_.rows());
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
    Post(source_.RangeDiagnostics(frequency, frequency), outbox_);
    // The sweep's end is not known, so a gain that grows is told again, as a topic of its own.
    if (gain_.Add(constants, source_.Length(), frequency))
      outbox_.push_back({host::Severity::kWarning, Describe(gain_.Warnings().front())});
  }

  double StepLimit() const override {
    return stepper_ ? stepper_->StepLimit() : std::numeric_limits<double>::infinity();
  }

  void Accept(const host::Circuit& circuit, const host::Pins& pins) override {
    const Vector& voltages = ports_.Voltages(pins);
    if (!circuit.IsStepping() || !stepper_) {
      Finish();
      rest_voltages_ = circuit.SkipsOperatingPoint() ? InitialCharge(voltages) : voltages;
      return;
    }
    stepper_->Advance(voltages);
    if (stepper_->HasSettled() || circuit.Time() >= circuit.StopTime() * (1.0 - 1e-9)) CheckBand();
  }

  double NoiseDensity(const host::Circuit& circuit, const host::Pins& pins) override {
    const ComplexVector gains = ports_.NoiseGains(pins);
    return std::max(gains.dot(NoiseCorrelation(circuit).lazyProduct(gains)).real(), 0.0);
  }

  // The noise voltages at the terminated ports, turned into the currents that would cause them.
  void AddPortNoise(const host::Circuit& circuit, const host::Pins& pins) override {
    const int count = circuit.PortCount();
    ComplexMatrix impedances(count, count);
    ComplexMatrix gains(count, rest_voltages_.size());
    for (int port = 0; port < count; ++port) {
      gains.row(port) = ports_.NoiseGains(pins, port).transpose();
      for (int other = 0; other < count; ++other)
        impedances(port, other) = circuit.PortImpedance(port, other);
    }
    const ComplexMatrix shares = Inverse(impedances).lazyProduct(gains);
    const ComplexMatrix weighted = shares.lazyProduct(NoiseCorrelation(circuit));
    const ComplexMatrix correlation = weighted.lazyProduct(shares.adjoint());
    for (int entry = 0; entry < count * count; ++entry)
      circuit.AddPortNoise(entry % count, entry / count, correlation(entry));
    if (count != 2 || host::Circuit::ComputesNoiseFigure()) return;
    Post({{Code::kNoiseFigure,
           "before release 43, ngspice's own formula for NF, NFmin and SOpt is wrong in any "
           "circuit; Cy and Rn are right. Use .noise, or 'sdastrip run', which corrects them"}},
         outbox_);
  }

  void Finish() override {
    CheckBand();
    stepper_.reset();
  }

 private:
  ComplexMatrix AdmittanceOf(const LineConstants& constants, double frequency) const {
    return FullMatrix(Admittance(constants, source_.Length(), frequency));
  }

  // Twiss's theorem: a passive network's noise currents have the correlation 4 k T Re Y.
  Matrix NoiseCorrelation(const host::Circuit& circuit) {
    const double frequency = circuit.Frequency();
    return 4.0 * kBoltzmann * circuit.Temperature() *
           AdmittanceOf(source_.Table(frequency)->At(frequency), frequency).real();
  }

  void StartTransient() {
    stepper_.emplace(*source_.Fit(), rest_voltages_);
    has_shown_band_ = false;
    Post(source_.FitDiagnostics(), outbox_);
  }

  void CheckBand() {
    // The corners of a ramp that lasts 1.5 / fmax reach this.
    constexpr double kSignificant = 0.02;
    const double share = stepper_ && !has_shown_band_ ? stepper_->ShareAboveBand() : 0.0;
    if (share < kSignificant) return;
    has_shown_band_ = true;
    Post({{Code::kAboveBand,
           Format("about {:.0f} % of the signal lay above the band of {}, where the line is not "
                  "accurate; raise fmax or slow the edges",
                  std::min(100.0 * share, 100.0), Engineering(source_.Fit()->band, "Hz"))}},
         outbox_);
  }

  LineSource source_;
  host::Outbox& outbox_;
  GainWatch gain_;
  bool has_shown_band_ = false;
  PortMap ports_;
  Matrix dc_conductance_;
  Vector rest_voltages_;
  std::optional<LineStepper> stepper_;
};

LineSpec ReadLine(const host::ModelCard& given, Diagnostics& diagnostics) {
  const Card written = ReadCardText(given.text, diagnostics);
  Card card;
  for (const host::Setting& setting : given.settings)
    card[setting.name] = {setting.numbers, setting.text};
  // The host cuts a name at its first space.
  if (written.contains("table")) card["table"] = written.at("table");
  return ResolveLine(card, given.netlist_folder, diagnostics);
}

std::unique_ptr<host::Device> CreateLineDevice(const host::ModelCard& given, host::Outbox& outbox) {
  Diagnostics diagnostics;
  std::optional<LineSpec> line;
  try {
    line = ReadLine(given, diagnostics);
  } catch (const InputError&) {
    // A unit slip is often the cause of the error.
    Post(diagnostics, outbox);
    throw;
  }
  Post(diagnostics, outbox);
  RequireLength(*line);
  LineSource source(*line, AvailableThreads());
  const Index count = source.Conductors();
  if (given.pin_counts[0] != count || given.pin_counts[2] != count) {
    throw InputError(
        Format("an instance has {} near and {} far pins; the line has {} signal {}, and "
               "needs that many at each end",
               given.pin_counts[0], given.pin_counts[2], count,
               !line->section                        ? "strips"
               : !source.Section()->nets.empty()     ? "nets"
               : HasReferenceMetal(source.Section()) ? "strips"
                                                     : "strips (its last strip is the reference)"));
  }
  return std::make_unique<LineDevice>(std::move(source), outbox);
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
