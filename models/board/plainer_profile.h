// Takes from a profile the ground that hardly matters. A full solution of wide ground strips on
// several levels takes seconds, and one without them a tenth of a second.
#pragma once

#include <functional>

#include "models/board/profile.h"

namespace sdastrip {

// Its signals stay as they are. `will_do` judges each change.
Profile PlainerProfile(Profile profile, const std::function<bool(const Profile&)>& will_do);

}  // namespace sdastrip
