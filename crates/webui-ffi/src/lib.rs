//! The renderer as a C library. The comments here become those of `include/webui_ffi.h`.

mod arguments;
mod callback;
mod last_error;
mod recent;

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr::null_mut;

use webui_core::{Code, Error, Handler, JsonText, Navigation, Protocol, RenderOptions, Result, plugin};

use callback::CallbackWriter;
use last_error::guard;
use recent::RecentProtocols;

/// The whole page was given to the callback.
pub const WEBUI_DONE: c_int = 0;
/// The callback stopped the render. This is not a failure.
pub const WEBUI_STOPPED: c_int = 1;
/// The render failed, and `webui_last_error` says why.
pub const WEBUI_FAILED: c_int = -1;

/// Receives `len` bytes of whole UTF-8, with no NUL after them, which are valid until it returns.
/// It returns 0 to go on, and anything else to stop. It must not unwind or `longjmp`.
pub type WebuiChunkCallback =
    Option<unsafe extern "C" fn(chunk: *const u8, len: usize, user_data: *mut c_void) -> c_int>;

/// What a handler's pointer points to.
#[derive(Default)]
struct Renderer {
    handler: Handler,
    protocols: RecentProtocols,
}

fn into_handle<T>(value: T) -> *mut c_void {
    Box::into_raw(Box::new(value)).cast()
}

fn into_c_string(text: String) -> Result<*mut c_char> {
    CString::new(text).map(CString::into_raw).map_err(|_| {
        let help = "remove it from the state, or use webui_handler_render_stream";
        Error::new(Code::InvalidState, "the page holds a NUL character, which would end a C string", help)
    })
}

fn entry_named(name: String) -> Option<String> {
    Some(name).filter(|name| !name.is_empty())
}

/// Makes a handler, which threads may share. End it with `webui_handler_destroy`.
#[unsafe(no_mangle)]
pub extern "C" fn webui_handler_create() -> *mut c_void {
    guard(null_mut(), || Ok(into_handle(Renderer::default())))
}

/// Makes a handler with the plugin "webui", "fast-v3", "fast-v2" or "fast". Returns NULL on failure.
///
/// # Safety
/// `plugin_id` is a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_handler_create_with_plugin(plugin_id: *const c_char) -> *mut c_void {
    guard(null_mut(), || {
        // SAFETY: the caller gives a string or NULL.
        let name = unsafe { arguments::text(plugin_id, "plugin_id") }?;
        Ok(into_handle(Renderer { handler: Handler::with_plugin(plugin::builtin(&name)?), ..Renderer::default() }))
    })
}

/// Renders a page of at most 512 MiB, to be freed with `webui_free`. Returns NULL on failure.
/// An empty `entry` means index.html, or the only entry. The handler remembers the last few protocols that it read.
///
/// # Safety
/// `handler` has not been destroyed, `protocol` points to `len` bytes, and the others are strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_handler_render(
    handler: *mut c_void,
    protocol: *const u8,
    len: usize,
    state_json: *const c_char,
    entry: *const c_char,
    request_path: *const c_char,
) -> *mut c_char {
    guard(null_mut(), || {
        let mut options = RenderOptions::default();
        // SAFETY: each pointer is NULL, or what the caller was asked for until this call returns.
        let (renderer, bytes, state) = unsafe {
            options.entry = entry_named(arguments::text(entry, "entry")?);
            options.request_path = arguments::text(request_path, "request_path")?;
            let renderer = arguments::handle::<Renderer>(handler, "handler")?;
            (renderer, arguments::protocol(protocol, len)?, arguments::string(state_json, "state_json")?)
        };
        into_c_string(renderer.handler.render(&*renderer.protocols.get(bytes)?, &JsonText(state), &options)?)
    })
}

/// Gives the JSON that a router needs to navigate, to be freed with `webui_free`. Returns NULL on failure.
/// It uses the plugin that the protocol was built with. `inventory_hex` may be empty.
///
/// # Safety
/// `protocol` points to `len` bytes, and the others are strings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_render_partial(
    protocol: *const u8,
    len: usize,
    state_json: *const c_char,
    entry: *const c_char,
    request_path: *const c_char,
    inventory_hex: *const c_char,
) -> *mut c_char {
    static PROTOCOLS: RecentProtocols = RecentProtocols::new();
    guard(null_mut(), || {
        let mut navigation = Navigation::default();
        // SAFETY: each pointer is NULL, or what the caller was asked for until this call returns.
        let (bytes, state) = unsafe {
            navigation.entry = entry_named(arguments::text(entry, "entry")?);
            navigation.request_path = arguments::text(request_path, "request_path")?;
            navigation.templates.inventory = arguments::text(inventory_hex, "inventory_hex")?;
            (arguments::protocol(protocol, len)?, arguments::string(state_json, "state_json")?)
        };
        into_c_string(Handler::new().render_partial(&*PROTOCOLS.get(bytes)?, &JsonText(state), &navigation)?)
    })
}

/// Reads and checks a protocol, which threads may share. The bytes are not needed afterwards.
/// End it with `webui_protocol_destroy`. Returns NULL on failure.
///
/// # Safety
/// `protocol` points to `len` bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_protocol_load(protocol: *const u8, len: usize) -> *mut c_void {
    guard(null_mut(), || {
        // SAFETY: the caller gives `len` bytes or NULL.
        Protocol::from_bytes(unsafe { arguments::protocol(protocol, len) }?).map(into_handle)
    })
}

/// Renders a page in chunks, on the calling thread. Returns WEBUI_DONE, WEBUI_STOPPED or WEBUI_FAILED.
/// `options_json` is an object of Node's render options, such as {"requestPath": "/cart"}, or {} for none.
///
/// # Safety
/// `handler` and `loaded_protocol` have not been destroyed, and `state_json` and `options_json` are strings.
/// `user_data` is only passed on, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_handler_render_stream(
    handler: *mut c_void,
    loaded_protocol: *const c_void,
    state_json: *const c_char,
    options_json: *const c_char,
    on_chunk: WebuiChunkCallback,
    user_data: *mut c_void,
) -> c_int {
    guard(WEBUI_FAILED, || {
        // SAFETY: each pointer is NULL, or what the caller was asked for until this call returns.
        let (renderer, protocol, state, options, mut writer) = unsafe {
            (
                arguments::handle::<Renderer>(handler, "handler")?,
                arguments::handle::<Protocol>(loaded_protocol, "loaded_protocol")?,
                arguments::string(state_json, "state_json")?,
                arguments::text(options_json, "options_json")?,
                CallbackWriter::new(on_chunk, user_data)?,
            )
        };
        let outcome =
            renderer.handler.handle(protocol, &JsonText(state), &RenderOptions::from_json(&options)?, &mut writer);
        if writer.has_stopped() { Ok(WEBUI_STOPPED) } else { outcome.map(|()| WEBUI_DONE) }
    })
}

/// Ends a handler. NULL is allowed.
///
/// # Safety
/// No thread uses `handler` now or later.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_handler_destroy(handler: *mut c_void) {
    if !handler.is_null() {
        // SAFETY: it came from `into_handle` with this type, and the caller gives it up.
        drop(unsafe { Box::from_raw(handler.cast::<Renderer>()) });
    }
}

/// Ends a loaded protocol. NULL is allowed.
///
/// # Safety
/// No thread uses `loaded_protocol` now or later.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_protocol_destroy(loaded_protocol: *mut c_void) {
    if !loaded_protocol.is_null() {
        // SAFETY: it came from `into_handle` with this type, and the caller gives it up.
        drop(unsafe { Box::from_raw(loaded_protocol.cast::<Protocol>()) });
    }
}

/// Frees what a render returned. NULL is allowed.
///
/// # Safety
/// `result` came from this library, its length has not been changed, and it is not used later.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn webui_free(result: *mut c_char) {
    if !result.is_null() {
        // SAFETY: it came from `CString::into_raw`, and the caller gives it up.
        drop(unsafe { CString::from_raw(result) });
    }
}

/// Why this thread's last create, load or render failed, or NULL if it did not.
/// The text is not to be freed, and is valid until the thread's next such call.
#[unsafe(no_mangle)]
pub extern "C" fn webui_last_error() -> *const c_char {
    last_error::read(|error| &error.report)
}

/// The code of that failure, such as "invalid-state", or "panic" for a bug in the library. It is valid as long.
#[unsafe(no_mangle)]
pub extern "C" fn webui_last_error_code() -> *const c_char {
    last_error::read(|error| &error.code)
}
