/* libcordage: runs Cordage and Pure Data patches inside another program.
 *
 * Each call names the threads that may make it:
 *
 *   Any thread     At any time, while the engine exists.
 *   Engine thread  Any thread, but only one at a time for one engine; usually that is the audio thread. A call that
 *                  overlaps another thread's does nothing, and returns CORDAGE_BUSY.
 *
 * Engines do not affect each other, and may run on different threads at once. Callbacks come during an engine-thread
 * call, on its thread. They must return, and what they are given is valid only until they do. All text is UTF-8.
 */
#ifndef CORDAGE_CORDAGE_H
#define CORDAGE_CORDAGE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Messages are delivered, and signals computed, this many frames at a time. */
#define CORDAGE_TICK 64

typedef enum cordage_status {
    CORDAGE_OK = 0,
    CORDAGE_INVALID = 1,   /* An argument is null or out of range. */
    CORDAGE_NOT_FOUND = 2, /* There is no such patch, box, array, receiver or subscription. */
    CORDAGE_BUSY = 3,      /* Another thread is using the engine, or this callback may not make this call. */
    CORDAGE_FULL = 4,      /* Too many posted messages are waiting. */
    CORDAGE_FAILED = 5     /* A file cannot be read or written, an edit does not fit, or memory ran out. */
} cordage_status;

/* Why this thread's latest failed call failed. It is valid until its next one fails. Any thread. */
const char* cordage_error(void);

/* The library's version, as in "0.1.0". Any thread. */
const char* cordage_version(void);

/* Engines ---------------------------------------------------------------------------------------------------------- */

typedef struct cordage_engine cordage_engine;

enum {
    /* A device sets the pace, so cordage_process never waits for a sound file to be read or written. Without this
     * flag it does wait, and the output is exactly that of `cordage render`. */
    CORDAGE_REAL_TIME = 1,
    /* Every cordage_process is for a multiple of CORDAGE_TICK frames. Without this promise, the input reaches adc~
     * CORDAGE_TICK frames late. The output is never late. */
    CORDAGE_WHOLE_TICKS = 2,
    /* netreceive may hear other machines. */
    CORDAGE_ALLOW_REMOTE = 4,
    /* Patches may write and delete anywhere, connect to any host, and load compiled objects that come with them.
     * Without this flag they keep to their own folder, the temporary folder and loopback. */
    CORDAGE_TRUST_PATCHES = 8
};

/* Start from CORDAGE_DEFAULT_SETTINGS. Later versions add members at the end only. */
typedef struct cordage_settings {
    size_t size;
    double sample_rate;  /* 1000 to 768000 */
    int input_channels;  /* 0 to 64 */
    int output_channels; /* 0 to 64 */
    int threads;         /* for signals; 0 chooses by the machine */
    unsigned flags;
} cordage_settings;

#define CORDAGE_DEFAULT_SETTINGS                                                                                       \
    { sizeof(cordage_settings), 48000, 2, 2, 1, 0 }

/* Null settings are the defaults. Any thread. */
cordage_status cordage_create(const cordage_settings* settings, cordage_engine** engine);

/* Closes its patches too, and calls no callback. Null is allowed. Engine thread, not from a callback, after every
 * other use has ended, and before main returns. */
cordage_status cordage_destroy(cordage_engine* engine);

/* Adds a folder of abstractions, sounds and compiled objects. Compiled objects there are trusted. Engine thread. */
cordage_status cordage_add_path(cordage_engine* engine, const char* folder);

typedef enum cordage_log_kind { CORDAGE_PRINT = 0, CORDAGE_WARNING = 1, CORDAGE_ERROR = 2 } cordage_log_kind;
typedef void (*cordage_log_callback)(void* user, cordage_log_kind kind, const char* line);

/* Takes what [print] prints and the patches' problems, which otherwise go to stderr. The callback may make only calls
 * that are for any thread. Null restores stderr. Engine thread. */
cordage_status cordage_on_log(cordage_engine* engine, cordage_log_callback callback, void* user);

/* Computes any number of frames. Both buffers are interleaved, and may be the same one if the channel counts are
 * equal. A null input is silence. Engine thread, not from a callback. */
cordage_status cordage_process(cordage_engine* engine, const float* input, float* output, size_t frames);

/* Stops a message loop that is holding up the engine thread, if there is one. Any thread. */
cordage_status cordage_interrupt(cordage_engine* engine);

/* Patches ---------------------------------------------------------------------------------------------------------- */

/* The patch's $0. It is never 0, and an engine never uses one twice. */
typedef int cordage_patch;

/* Opens a .json or .pd file and sends loadbang. The engine's first patch turns DSP on. `arguments` become $1, $2 and so
 * on, as in "440 left". It and `patch` may be null. Boxes that cannot be made are logged, and do not make this fail.
 * Engine thread. */
cordage_status cordage_open_file(cordage_engine* engine, const char* file, const char* arguments, cordage_patch* patch);

/* The same for text. `file` need not exist: its extension gives the format, and its folder is searched for what the
 * patch uses. Engine thread. */
cordage_status cordage_open_text(cordage_engine* engine, const char* text, const char* file, const char* arguments,
                                 cordage_patch* patch);

/* Writes the patch as it now is, in the format of the extension. Engine thread. */
cordage_status cordage_save(cordage_engine* engine, cordage_patch patch, const char* file);

/* Engine thread. */
cordage_status cordage_close(cordage_engine* engine, cordage_patch patch);

/* Messages --------------------------------------------------------------------------------------------------------- */

/* A symbol or, if `symbol` is null, a number. */
typedef struct cordage_atom {
    const char* symbol;
    double number;
} cordage_atom;

/* Delivers a message to [receive] boxes, and to whatever else has that name, before it returns. The atoms are read as
 * in a message box: none are a bang, one number is a float, more are a list, and a first symbol is the selector.
 * Engine thread. */
cordage_status cordage_send(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count);

/* The same, at the start of the next tick. Up to 1024 posts can wait, and they keep their order. The engine thread
 * takes no lock for them. If nothing receives one, that is logged. Any thread. */
cordage_status cordage_post(cordage_engine* engine, const char* receiver, const cordage_atom* atoms, size_t count);

/* `selector` is "bang", "float", "symbol", "list" or the message's first word, and the atoms follow it. */
typedef void (*cordage_message_callback)(void* user, const char* selector, const cordage_atom* atoms, size_t count);
/* Never 0. */
typedef int cordage_subscription;

/* Hears what is sent to a name. The callback may make any call but cordage_process and cordage_destroy.
 * `subscription` may be null. Engine thread. */
cordage_status cordage_subscribe(cordage_engine* engine, const char* name, cordage_message_callback callback,
                                 void* user, cordage_subscription* subscription);

/* Engine thread. */
cordage_status cordage_unsubscribe(cordage_engine* engine, cordage_subscription subscription);

/* MIDI ------------------------------------------------------------------------------------------------------------- */

/* Feeds notein and its like with any piece of a MIDI byte stream. Ports run from 0 to 255. Engine thread. */
cordage_status cordage_send_midi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count);

/* The same, in turn with what cordage_post has posted. Any thread. */
cordage_status cordage_post_midi(cordage_engine* engine, int port, const unsigned char* bytes, size_t count);

/* The bytes are a whole message from noteout and its like, or a piece of the stream from midiout. */
typedef void (*cordage_midi_callback)(void* user, int port, const unsigned char* bytes, size_t count);

/* Takes the patches' MIDI output. The callback may do what a subscriber's may. Null stops it. Engine thread. */
cordage_status cordage_on_midi(cordage_engine* engine, cordage_midi_callback callback, void* user);

/* Arrays ----------------------------------------------------------------------------------------------------------- */

/* Engine thread, all four. A range that does not lie inside the array is CORDAGE_INVALID. */
cordage_status cordage_array_size(cordage_engine* engine, const char* name, size_t* size);
cordage_status cordage_array_resize(cordage_engine* engine, const char* name, size_t size);
cordage_status cordage_array_read(cordage_engine* engine, const char* name, size_t first, float* samples, size_t count);
cordage_status cordage_array_write(cordage_engine* engine, const char* name, size_t first, const float* samples,
                                   size_t count);

/* Edits ------------------------------------------------------------------------------------------------------------ */

/* A box is named by its id in the patch file, as in "b3", or "voice/b3" inside the subpatch whose id is "voice".
 * Boxes that an edit does not touch keep their state. Engine thread, all four. */

typedef enum cordage_box_kind { CORDAGE_OBJECT_BOX = 0, CORDAGE_MESSAGE_BOX = 1 } cordage_box_kind;

/* Adds a box, or retypes the one that has this id and keeps its cords, and sends it loadbang. If the text makes no
 * object this fails, and leaves a broken box, as the editor would. */
cordage_status cordage_put_box(cordage_engine* engine, cordage_patch patch, const char* box, cordage_box_kind kind,
                               const char* text);
/* Takes its cords with it. */
cordage_status cordage_remove_box(cordage_engine* engine, cordage_patch patch, const char* box);
/* Ports count from 0. Both boxes must be in one canvas. */
cordage_status cordage_connect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet,
                               const char* to, int inlet);
cordage_status cordage_disconnect(cordage_engine* engine, cordage_patch patch, const char* from, int outlet,
                                  const char* to, int inlet);

#ifdef __cplusplus
}
#endif

#endif
