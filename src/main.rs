// Tagging makes many small allocations, and looks things up all over a large heap.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    priscian::run_command_line()
}
