#pragma once

namespace cordage {

class Devices;
class Workspace;

/// Stops the loop that is running, switches DSP and the test tone off, and ends every note, in the patches and on the
/// MIDI outputs.
void panic(Workspace& workspace, Devices& devices);

} // namespace cordage
