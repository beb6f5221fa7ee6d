#include "plugin/host/layout.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <span>

#include "sda/base/error.h"
#include "sda/base/format.h"
#include "sda/base/text.h"

namespace sdastrip::host {
namespace {

constexpr std::string_view kKnownLayouts =
#include "layouts.inc"
    ;

// No record of the host's is near this size.
constexpr int kLargestOffset = 4096;
constexpr std::size_t kMostSections = 100;

template <class Layout>
struct Field {
  std::string_view name;
  int Layout::*member;
};

constexpr std::array kReleaseFields = std::to_array<Field<ReleaseLayout>>(
    {{"first_number", &ReleaseLayout::first_number},
     {"last_number", &ReleaseLayout::last_number},
     {"parameter_size", &ReleaseLayout::parameter_size},
     {"stream_slot", &ReleaseLayout::stream_slot},
     {"card_text", &ReleaseLayout::card_text},
     {"model_parameters", &ReleaseLayout::model_parameters},
     {"instance_pin_groups", &ReleaseLayout::instance_pin_groups},
     {"instance_variables", &ReleaseLayout::instance_variables},
     {"pin_group_ports", &ReleaseLayout::pin_group_ports},
     {"port_matrix", &ReleaseLayout::port_matrix}});

constexpr std::array kCircuitFields =
    std::to_array<Field<CircuitLayout>>({{"time", &CircuitLayout::time},
                                         {"right_hand_side", &CircuitLayout::right_hand_side},
                                         {"analysis", &CircuitLayout::analysis},
                                         {"mode", &CircuitLayout::mode},
                                         {"stop_time", &CircuitLayout::stop_time},
                                         {"port_count", &CircuitLayout::port_count}});

template <class Layout>
void OpenSection(const std::string& name, std::vector<Layout>& sections) {
  if (sections.size() == kMostSections)
    throw InputError(Format("there are more than {} sections of a kind", kMostSections));
  sections.push_back(sections.empty() ? Layout() : sections.back());
  sections.back().name = name;
}

template <class Layout>
void SetField(const std::string& name, const std::string& value,
              std::span<const Field<Layout>> fields, std::vector<Layout>& sections) {
  Layout& section = sections.back();
  if (name == "like") {
    const auto model = std::ranges::find(sections, value, &Layout::name);
    if (model == sections.end())
      throw InputError(
          Format("like = '{}': no section of this kind above has that name", Printable(value)));
    const std::string own_name = section.name;
    section = *model;
    section.name = own_name;
    return;
  }
  const auto field = std::ranges::find(fields, name, &Field<Layout>::name);
  if (field == fields.end())
    throw InputError(Format("'{}' is not a field of this kind of section", Printable(name)));
  int& number = section.*field->member;
  const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
  if (error != std::errc() || end != value.data() + value.size() || number < 0 ||
      number > kLargestOffset) {
    throw InputError(Format("{} = '{}': must be a whole number from 0 to {}", name,
                            Printable(value), kLargestOffset));
  }
}

void AddSections(std::string_view text, Layouts& layouts) {
  std::string kind;
  int line_number = 0;
  for (const std::string& whole_line : Split(text, "\n")) {
    ++line_number;
    const std::vector<std::string> words =
        Words(Lower(whole_line.substr(0, whole_line.find('#'))), " \t=[]");
    if (words.empty()) continue;
    const std::string rest = Join({words.begin() + 1, words.end()}, " ");
    try {
      const bool is_heading = Trim(whole_line).starts_with('[');
      if (is_heading) kind = words.front();
      if (kind == "release") {
        is_heading ? OpenSection(rest, layouts.releases)
                   : SetField<ReleaseLayout>(words.front(), rest, kReleaseFields, layouts.releases);
      } else if (kind == "circuit") {
        is_heading ? OpenSection(rest, layouts.circuits)
                   : SetField<CircuitLayout>(words.front(), rest, kCircuitFields, layouts.circuits);
      } else {
        throw InputError("expected [release NAME] or [circuit NAME]");
      }
    } catch (const InputError& error) {
      throw InputError(Format("line {}: {}", line_number, error.what()));
    }
  }
}

template <class Layout>
void DropKnownIfMore(std::size_t known, std::vector<Layout>& sections) {
  if (sections.size() > known) sections.erase(sections.begin(), sections.begin() + known);
}

}  // namespace

Layouts ReadLayouts(std::string_view users_text) {
  Layouts layouts;
  AddSections(kKnownLayouts, layouts);
  const std::size_t releases = layouts.releases.size();
  const std::size_t circuits = layouts.circuits.size();
  AddSections(users_text, layouts);
  DropKnownIfMore(releases, layouts.releases);
  DropKnownIfMore(circuits, layouts.circuits);
  return layouts;
}

std::string_view NameOf(int ReleaseLayout::*field) {
  return std::ranges::find(kReleaseFields, field, &Field<ReleaseLayout>::member)->name;
}

std::string_view NameOf(int CircuitLayout::*field) {
  return std::ranges::find(kCircuitFields, field, &Field<CircuitLayout>::member)->name;
}

}  // namespace sdastrip::host
