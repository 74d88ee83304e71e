#pragma once

#include "core/engine/Engine.h"
#include "core/protocol/Requests.h"

// The requests that need nothing but the engine, on its thread.
namespace cordage {

EngineSettings engineSettingsFor(const ServerSettings& settings);

report::Opened serve(Engine& engine, request::Open& request);
void serve(Engine& engine, const request::Start& request);
void serve(Engine& engine, const request::Close& request);
void serve(Engine& engine, const request::Revert& request);
void serve(Engine& engine, const request::ReloadCopies& request);
void serve(Engine& engine, const request::MovePatch& request);
void serve(Engine& engine, const request::Trust& request);
report::Verdict serve(Engine& engine, const request::IsTrusted& request);
report::State serve(Engine& engine, const request::GetState& request);
report::Conditions serve(Engine& engine, const request::GetConditions& request);
report::Found serve(Engine& engine, const request::Search& request);
report::Copies serve(Engine& engine, const request::FindCopies& request);
report::Trail serve(Engine& engine, const request::GetTrail& request);
void serve(Engine& engine, const request::SetVisible& request);

void serve(Engine& engine, const request::Gesture& request);
void serve(Engine& engine, const request::SendToInlet& request);
void serve(Engine& engine, const request::SendByName& request);
report::Snapshot serve(Engine& engine, const request::TakeSnapshot& request);
void serve(Engine& engine, const request::Morph& request);
report::Done serve(Engine& engine, const request::EndNotes& request);
void serve(Engine& engine, const request::RunUnheard& request);

void serve(Engine& engine, const request::SetDsp& request);
void serve(Engine& engine, const request::SetSignalOptions& request);
void serve(Engine& engine, const request::SetSearchPaths& request);
void serve(Engine& engine, const request::AllowRemote& request);

} // namespace cordage
