// All of libcordage. It hides every other symbol, so any of the engine's inline variables that it used would be a
// second copy. Therefore the work is done in the engine's library, and this only hands calls on.

#include "api/calls/Calls.h"

using namespace cordage;

const char* cordage_error() {
    return api::lastError();
}

const char* cordage_version() {
    return api::version();
}

cordage_status cordage_create(const cordage_settings* settings, cordage_engine** engine) {
    return api::create(settings, engine);
}

cordage_status cordage_destroy(cordage_engine* engine) {
    return api::destroy(engine);
}

cordage_status cordage_add_path(cordage_engine* engine, const char* folder) {
    return api::addPath(engine, folder);
}

cordage_status cordage_on_log(cordage_engine* engine, cordage_log_callback callback, void* user) {
    return api::onLog(engine, callback, user);
}

cordage_status cordage_process(cordage_engine* engine, const float* input, float* output, size_t frames) {
    return api::process(engine, input, output, frames);
}

cordage_status cordage_interrupt(cordage_engine* engine) {
    return api::interrupt(engine);
}

cordage_status cordage_open_file(cordage_engine* engine, const char* file, const char* arguments,
                                 cordage_patch* patch) {
    return api::openFile(engine, file, arguments, patch);
}

cordage_status cordage_open_text(cordage_engine* engine, const char* text, const char* file, const char* arguments,
                                 cordage_patch* patch) {
    return api::openText(engine, text, file, arguments, patch);
}

cordage_status cordage_save(cordage_engine* engine, cordage_patch patch, const char* file) {
    return api::save(engine, patch, file);
}

cordage_status cordage_close(cordage_engine* engine, cordage_patch patch) {
    return api::close(engine, patch);
}

cordage_status cordage_send(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count) {
    return api::send(engine, receiver, atoms, count);
}

cordage_status cordage_post(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count) {
    return api::post(engine, receiver, atoms, count);
}

cordage_status cordage_subscribe(cordage_engine* engine, const char* name, cordage_message_callback callback,
                                 void* user, cordage_subscription* subscription) {
    return api::subscribe(engine, name, callback, user, subscription);
}

cordage_status cordage_unsubscribe(cordage_engine* engine, cordage_subscription subscription) {
    return api::unsubscribe(engine, subscription);
}

cordage_status cordage_send_midi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count) {
    return api::sendMidi(engine, port, bytes, count);
}

cordage_status cordage_post_midi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count) {
    return api::postMidi(engine, port, bytes, count);
}

cordage_status cordage_on_midi(cordage_engine* engine, cordage_midi_callback callback, void* user) {
    return api::onMidi(engine, callback, user);
}

cordage_status cordage_array_size(cordage_engine* engine, const char* name, size_t* size) {
    return api::arraySize(engine, name, size);
}

cordage_status cordage_array_resize(cordage_engine* engine, const char* name, size_t size) {
    return api::arrayResize(engine, name, size);
}

cordage_status cordage_array_read(cordage_engine* engine, const char* name, size_t first, float* samples,
                                  size_t count) {
    return api::arrayRead(engine, name, first, samples, count);
}

cordage_status cordage_array_write(cordage_engine* engine, const char* name, size_t first, const float* samples,
                                   size_t count) {
    return api::arrayWrite(engine, name, first, samples, count);
}

cordage_status cordage_put_box(cordage_engine* engine, cordage_patch patch, const char* box, cordage_box_kind kind,
                               const char* text) {
    return api::putBox(engine, patch, box, kind, text);
}

cordage_status cordage_remove_box(cordage_engine* engine, cordage_patch patch, const char* box) {
    return api::removeBox(engine, patch, box);
}

cordage_status cordage_connect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet,
                               const char* to, int inlet) {
    return api::connect(engine, patch, from, outlet, to, inlet);
}

cordage_status cordage_disconnect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet,
                                  const char* to, int inlet) {
    return api::disconnect(engine, patch, from, outlet, to, inlet);
}
