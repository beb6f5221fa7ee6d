// Descriptions of the host's records that differ between releases and builds. layouts.txt has the
// known ones, and says what each field is.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sdastrip::host {

struct ReleaseLayout {
  std::string name;
  int first_number = 0;
  int last_number = 0;
  int parameter_size = 0;
  int stream_slot = 0;
  int card_text = 0;
  int model_parameters = 0;
  int instance_pin_groups = 0;
  int instance_variables = 0;
  int pin_group_ports = 0;
  int port_matrix = 0;
};

struct CircuitLayout {
  std::string name;
  int time = 0;
  int right_hand_side = 0;
  int analysis = 0;
  int mode = 0;
  int stop_time = 0;
  int port_count = 0;
};

struct Layouts {
  std::vector<ReleaseLayout> releases;
  std::vector<CircuitLayout> circuits;
};

inline constexpr const char* kLayoutVariable = "SDASTRIP_LAYOUT";

// The known ones; where a user's text has sections of a kind, those instead. Throws InputError.
Layouts ReadLayouts(std::string_view users_text);

std::string_view NameOf(int ReleaseLayout::*field);
std::string_view NameOf(int CircuitLayout::*field);

}  // namespace sdastrip::host
