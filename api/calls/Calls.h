#pragma once

#include "api/include/cordage/cordage.h"

/// The calls of the C API, as the engine's library has them.
namespace cordage::api {

decltype(cordage_error) lastError;
decltype(cordage_version) version;
decltype(cordage_create) create;
decltype(cordage_destroy) destroy;
decltype(cordage_add_path) addPath;
decltype(cordage_on_log) onLog;
decltype(cordage_process) process;
decltype(cordage_interrupt) interrupt;
decltype(cordage_open_file) openFile;
decltype(cordage_open_text) openText;
decltype(cordage_save) save;
decltype(cordage_close) close;
decltype(cordage_send) send;
decltype(cordage_post) post;
decltype(cordage_subscribe) subscribe;
decltype(cordage_unsubscribe) unsubscribe;
decltype(cordage_send_midi) sendMidi;
decltype(cordage_post_midi) postMidi;
decltype(cordage_on_midi) onMidi;
decltype(cordage_array_size) arraySize;
decltype(cordage_array_resize) arrayResize;
decltype(cordage_array_read) arrayRead;
decltype(cordage_array_write) arrayWrite;
decltype(cordage_put_box) putBox;
decltype(cordage_remove_box) removeBox;
decltype(cordage_connect) connect;
decltype(cordage_disconnect) disconnect;

} // namespace cordage::api
