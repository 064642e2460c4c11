//! The `typick` program: it reads the settings and runs the one task that they name.

use typick::internal::{self, Document, ExitCode, Failure, Settings, Task};

fn main() {
    internal::install_panic_hook();
    internal::exit_with(run());
}

fn run() -> Result<ExitCode, Failure> {
    internal::fit_threads_to_limits()?;
    // Threads that read the input use the settings until the program ends.
    let settings: &Settings = Box::leak(Box::new(Settings::from_environment()?));
    internal::limit_threads(settings.threads);
    match &settings.task {
        Task::Pick => internal::pick_in_popup(settings)?.map_or_else(|| internal::pick(settings), Ok),
        Task::HostPopup(directory) => internal::host_popup(directory),
        Task::Widget(widget) => internal::run_widget(settings, *widget),
        Task::Filter(query) => internal::filter(settings, query),
        Task::Replace => internal::replace(settings),
        Task::AskRules(question) => internal::ask_rules(settings, question),
        Task::Forget(name) => internal::forget(name),
        Task::ListProfiles => internal::print_text(&internal::profile_list(&settings.profiles)),
        Task::Print(Document::Man) => internal::show_manual(settings, &Document::Man.render(settings)),
        Task::Print(document) => internal::print_text(&document.render(settings)),
    }
}
