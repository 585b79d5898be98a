//! The functions of `include/polargen.h`, which documents them.
//!
//! Null pointers and wrong lengths are refused. Beyond that the caller promises that each pointer
//! is valid for its length, and that no other thread uses the model.
#![expect(clippy::missing_safety_doc, reason = "all functions share the contract above")]

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

use model::{Core, Frame, Model};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const NO_MODEL: &str = "the model is NULL";

#[repr(C)]
pub struct Status {
    ok: i32,
    graph: i32,
    iterations: i32,
    cycles: i32,
}

#[repr(C)]
#[derive(Clone, Copy)]
pub struct Broadcast {
    sfn: i32,
    half_frame: i32,
    k_ssb_msb: i32,
    ssb_index: i32,
    mib: [u8; 24],
}

/// What a `polargen_model` points to.
pub struct Handle {
    model: Model,
    /// The latest result, and its engine's name.
    last: Option<(Frame, CString)>,
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Runs a call, and turns its error or panic into `failure` and a stored message.
fn guarded<T>(failure: T, call: impl FnOnce() -> Result<T>) -> T {
    let outcome = catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|_| Err("a fault in polargen".into()));
    outcome.unwrap_or_else(|error| {
        LAST_ERROR.set(CString::new(error.to_string().replace('\0', "")).unwrap_or_default());
        failure
    })
}

unsafe fn input<'a, T>(name: &str, start: *const T, length: i32) -> Result<&'a [T]> {
    let length = usize::try_from(length).map_err(|_| format!("the length of {name} is negative"))?;
    if start.is_null() {
        return Err(format!("{name} is NULL").into());
    }
    Ok(unsafe { slice::from_raw_parts(start, length) })
}

/// An array of the caller's that is known to have room for a result.
struct Output<T>(*mut T);

impl<T: Copy> Output<T> {
    fn new(name: &str, start: *mut T, length: i32, needed: usize) -> Result<Self> {
        if start.is_null() {
            return Err(format!("{name} is NULL").into());
        }
        if usize::try_from(length) != Ok(needed) {
            return Err(format!("{name} has length {length}, but the code needs {needed}").into());
        }
        Ok(Self(start))
    }

    unsafe fn fill(self, values: &[T]) {
        unsafe { ptr::copy_nonoverlapping(values.as_ptr(), self.0, values.len()) }
    }
}

unsafe fn create(text: *const c_char, core: impl FnOnce(&str) -> model::Result<Core>) -> *mut Handle {
    guarded(ptr::null_mut(), || {
        if text.is_null() {
            return Err("the string is NULL".into());
        }
        let text = unsafe { CStr::from_ptr(text) }.to_str()?;
        Ok(Box::into_raw(Box::new(Handle { model: core(text)?.model(), last: None })))
    })
}

unsafe fn core<'a>(model: *const Handle) -> Result<&'a Core> {
    Ok(unsafe { model.as_ref() }.ok_or(NO_MODEL)?.model.core())
}

unsafe fn last<'a>(model: *const Handle) -> Result<&'a (Frame, CString)> {
    Ok(unsafe { model.as_ref() }
        .ok_or(NO_MODEL)?
        .last
        .as_ref()
        .ok_or("the model has decoded no frame yet")?)
}

#[unsafe(no_mangle)]
pub extern "C" fn polargen_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

#[unsafe(no_mangle)]
pub extern "C" fn polargen_last_error() -> *const c_char {
    LAST_ERROR.with_borrow(|message| message.as_ptr())
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_open(path: *const c_char) -> *mut Handle {
    unsafe { create(path, |path| Core::from_file(path)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_parse(settings: *const c_char) -> *mut Handle {
    unsafe { create(settings, Core::from_toml) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_close(model: *mut Handle) {
    if !model.is_null() {
        drop(unsafe { Box::from_raw(model) });
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_payload_bits(model: *const Handle) -> i32 {
    guarded(-1, || Ok(unsafe { core(model) }?.payload_bits().try_into()?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_code_bits(model: *const Handle) -> i32 {
    guarded(-1, || Ok(unsafe { core(model) }?.code_bits().try_into()?))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_encode(
    model: *const Handle,
    payload: *const u8,
    payload_bits: i32,
    code: *mut u8,
    code_bits: i32,
) -> i32 {
    guarded(-1, || unsafe {
        let core = core(model)?;
        let code = Output::new("code", code, code_bits, core.code_bits())?;
        code.fill(&core.encode(input("payload", payload, payload_bits)?)?);
        Ok(0)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_quantise(
    model: *const Handle,
    llrs: *const f32,
    quantised: *mut i16,
    count: i32,
) -> i32 {
    guarded(-1, || unsafe {
        let values = core(model)?.quantise(input("llrs", llrs, count)?)?;
        Output::new("quantised", quantised, count, values.len())?.fill(&values);
        Ok(0)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_decode(
    model: *mut Handle,
    llrs: *const f32,
    code_bits: i32,
    payload: *mut u8,
    payload_bits: i32,
    status: *mut Status,
) -> i32 {
    unsafe {
        deliver(model, payload, payload_bits, status, |model| {
            Ok(model.decode(input("llrs", llrs, code_bits)?)?)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_decode_quantised(
    model: *mut Handle,
    llrs: *const i16,
    code_bits: i32,
    payload: *mut u8,
    payload_bits: i32,
    status: *mut Status,
) -> i32 {
    unsafe {
        deliver(model, payload, payload_bits, status, |model| {
            Ok(model.decode_quantised(input("llrs", llrs, code_bits)?)?)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_last_engine(model: *const Handle) -> *const c_char {
    guarded(ptr::null(), || Ok(unsafe { last(model) }?.1.as_ptr()))
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_last_rnti(model: *const Handle, rnti: *mut i32, index: *mut i32) -> i32 {
    guarded(-1, || unsafe {
        let (frame, _) = last(model)?;
        let fitting = core(model)?.rntis().get(frame.rnti).copied().filter(|_| frame.ok);
        for (place, value) in [(rnti, fitting.map_or(-1, i32::from)), (index, frame.rnti.try_into()?)] {
            if !place.is_null() {
                place.write(value);
            }
        }
        Ok(0)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_last_confidence(model: *const Handle, confidence: *mut f64) -> i32 {
    guarded(-1, || unsafe {
        let (frame, _) = last(model)?;
        Output::new("confidence", confidence, 1, 1)?.fill(&[frame.confidence().unwrap_or(-1.0)]);
        Ok(0)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn polargen_last_broadcast(model: *const Handle, broadcast: *mut Broadcast) -> i32 {
    const NONE: Broadcast = Broadcast { sfn: -1, half_frame: -1, k_ssb_msb: -1, ssb_index: -1, mib: [0; 24] };
    guarded(-1, || unsafe {
        let fields = last(model)?.0.broadcast.map_or(NONE, |block| Broadcast {
            sfn: block.sfn.into(),
            half_frame: block.half_frame.into(),
            k_ssb_msb: block.k_ssb_msb.into(),
            ssb_index: block.ssb_index.into(),
            mib: block.mib,
        });
        Output::new("broadcast", broadcast, 1, 1)?.fill(&[fields]);
        Ok(0)
    })
}

unsafe fn deliver(
    model: *mut Handle,
    payload: *mut u8,
    payload_bits: i32,
    status: *mut Status,
    decode: impl FnOnce(&mut Model) -> Result<Frame>,
) -> i32 {
    guarded(-1, || {
        let Handle { model, last } = unsafe { model.as_mut() }.ok_or(NO_MODEL)?;
        let payload = Output::new("payload", payload, payload_bits, model.core().payload_bits())?;
        let frame = decode(model)?;
        let result = Status {
            ok: frame.ok.into(),
            graph: frame.graph.try_into()?,
            iterations: frame.iterations.try_into()?,
            cycles: frame.cycles.try_into()?,
        };
        let engine = CString::new(frame.engine.name())?;
        unsafe { payload.fill(&frame.payload) };
        if !status.is_null() {
            unsafe { status.write(result) };
        }
        *last = Some((frame, engine));
        Ok(0)
    })
}
