#pragma once

#include "core/protocol/Requests.h"

// The requests that need no running engine, and are soon done. Any thread may serve them.
namespace cordage {

report::Objects describeBuiltins();

report::Objects doChore(const request::ListPlugIns& request);
report::Objects doChore(const request::DescribeBox& request);
report::Relocated doChore(const request::Relocate& request);
report::Collected doChore(const request::Collect& request);
report::Verdict doChore(const request::IsSoundName& request);
report::Sound doChore(const request::InspectSound& request);

} // namespace cordage
