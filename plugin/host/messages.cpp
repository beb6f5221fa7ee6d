#include "plugin/host/messages.h"

#include <array>
#include <cstdio>
#include <map>

#include "plugin/host/host.h"

namespace sdastrip::host {
namespace {

struct Mailbox {
  std::vector<std::string> posted;
  // The models that have shown each topic, and the size that they gave.
  std::map<std::string, std::map<std::string, double>> models_by_topic;
};

Mailbox& TheMailbox() {
  static Mailbox mailbox;
  return mailbox;
}

}  // namespace

void StartRun() { TheMailbox().models_by_topic.clear(); }

void Post(std::string_view model_name, const Message& message) {
  // Each call of a subcircuit copies its models, as "x1:line", "x2:line" and so on.
  constexpr std::size_t kMostCopies = 10;
  constexpr double kNotableGrowth = 1.5;
  std::string text = message.text;
  if (message.severity != Severity::kError) {
    const std::string topic = message.topic.empty() ? message.text : message.topic;
    const bool is_note = message.severity == Severity::kNote;
    const std::string card_name(model_name.substr(model_name.rfind(':') + 1));
    std::map<std::string, double>& models =
        TheMailbox().models_by_topic[is_note ? message.text : card_name + " " + topic];
    const auto shown = models.find(std::string(model_name));
    if (shown != models.end() ? message.size <= kNotableGrowth * shown->second
                              : models.size() >= (is_note ? 1 : kMostCopies))
      return;
    models[std::string(model_name)] = message.size;
    if (models.size() == kMostCopies) text += " (further models of this name are not listed)";
  }
  constexpr std::array<std::string_view, 3> kLabels{"", "warning: ", "error: "};
  std::string line = std::string(TheHost().type.name) + ": ";
  line.append(kLabels[static_cast<int>(message.severity)])
      .append("model ")
      .append(model_name)
      .append(": ")
      .append(text);
  TheMailbox().posted.push_back(std::move(line));
}

void Deliver(Model* models, void* circuit) {
  std::vector<std::string>& posted = TheMailbox().posted;
  if (posted.empty()) return;
  // The generic loader calls the model function, and adds nothing but zeros to the equations.
  if (TheHost().simulator.probe.Host().shows_own_messages && models != nullptr)
    TheHost().Call(kGenericLoad, models, circuit);
  for (const std::string& line : posted)
    static_cast<void>(std::fprintf(stderr, "%s\n", line.c_str()));
  posted.clear();
}

void ShowRefusal(const char* reason) noexcept {
  static_cast<void>(
      std::fprintf(stderr, "sdastrip: error: the plugin cannot run here: %s\n", reason));
}

void SendPosted(void* /*call_record*/) {
  for (std::string& line : TheMailbox().posted) TheHost().Call(kSendMessage, line.data());
  TheMailbox().posted.clear();
}

}  // namespace sdastrip::host
