/** The compiled modules, one for each file in assembly/. */
export const fft: WebAssembly.Module;
export const spatial: WebAssembly.Module;
export const scan: WebAssembly.Module;
export const resampling: WebAssembly.Module;
export const coherency: WebAssembly.Module;
export const power: WebAssembly.Module;
export const lag: WebAssembly.Module;
