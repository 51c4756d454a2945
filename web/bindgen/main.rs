//! Writes the JavaScript bindings of a WebAssembly file into a folder. wasm-bindgen's own command does the same,
//! but takes minutes to build.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, input, folder] = <[String; 3]>::try_from(std::env::args().collect::<Vec<_>>())
        .map_err(|_| "usage: bindgen WASM FOLDER")?;
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen
        .input_path(input)
        .out_name("program")
        .web(true)?
        .typescript(true)
        .remove_name_section(true)
        .generate(folder)?;
    Ok(())
}
