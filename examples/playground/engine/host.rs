//! What the engine tells the page while it works.

#[cfg(target_arch = "wasm32")]
mod imports {
    use wasm_bindgen::prelude::wasm_bindgen;

    #[wasm_bindgen]
    extern "C" {
        #[wasm_bindgen(js_name = reportProgress)]
        pub fn report_progress(fraction: f32);
    }
}

/// How far a parse has got, from 0 to 1.
pub fn progress(fraction: f32) {
    #[cfg(target_arch = "wasm32")]
    imports::report_progress(fraction);
    #[cfg(not(target_arch = "wasm32"))]
    let _ = fraction;
}
