//! The `typick` program.

use typick::internal::{self, Ending, Failure, Settings, Task};

fn main() {
    internal::guard_against_crashes();
    internal::end_with(run());
}

fn run() -> Result<Ending, Failure> {
    // Threads that read the input use them until the program ends.
    let settings: &Settings = Box::leak(Box::new(Settings::from_environment()?));
    match &settings.task {
        Task::Pick => internal::pick(settings),
        Task::Filter(query) => internal::filter(settings, query),
        Task::Replace => internal::replace(settings),
        Task::AskRules(question) => internal::ask_rules(settings, question),
        Task::Forget(name) => internal::forget(name),
        Task::Print(document) => internal::print_text(&document.render(settings)),
    }
}
