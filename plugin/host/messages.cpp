#include "plugin/host/messages.h"

#include <array>
#include <cstdio>
#include <set>

#include "plugin/host/host.h"

namespace sdastrip::host {
namespace {

struct Mailbox {
  std::vector<std::string> posted;
  std::set<std::string> topics;
};

Mailbox& TheMailbox() {
  static Mailbox mailbox;
  return mailbox;
}

}  // namespace

void StartRun() { TheMailbox().topics.clear(); }

void Post(std::string_view model_name, const Message& message) {
  const std::string& topic = message.topic.empty() ? message.text : message.topic;
  if (message.severity != Severity::kError && !TheMailbox().topics.insert(topic).second) return;
  constexpr std::array<std::string_view, 3> kLabels{"", "warning: ", "error: "};
  std::string line = std::string(TheHost().type.name) + ": ";
  line.append(kLabels[static_cast<int>(message.severity)])
      .append("model ")
      .append(model_name)
      .append(": ")
      .append(message.text);
  TheMailbox().posted.push_back(std::move(line));
}

void Deliver(void* models, void* circuit) {
  std::vector<std::string>& posted = TheMailbox().posted;
  if (posted.empty()) return;
  // The generic loader calls the model function, and adds nothing but zeros to the equations.
  if (TheHost().simulator.is_library && models != nullptr)
    TheHost().Call(kGenericLoad, models, circuit);
  for (const std::string& line : posted)
    static_cast<void>(std::fprintf(stderr, "%s\n", line.c_str()));
  posted.clear();
}

void SendPosted(void* /*call_record*/) {
  for (std::string& line : TheMailbox().posted) TheHost().Call(kSendMessage, line.data());
  TheMailbox().posted.clear();
}

}  // namespace sdastrip::host
