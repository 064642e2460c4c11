//! `--listen`: an HTTP server through which other programs act on the picker and read its state.
//!
//! Each connection has a thread of its own, a deadline and a bounded size, so no client can hold up the picker.
//! An action can run a command, so [`access`] decides who may send which.

mod access;
mod http;
mod socket;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use self::access::Access;
pub use self::http::Connection;
use self::http::{Refusal, Request, Status};
use self::socket::Listener;
#[cfg(any(test, fuzzing))]
pub use self::socket::Stream;
use crate::app::exit::{Cleanup, spawn};
use crate::app::settings::Listen;
use crate::app::settings::bindings::{Action, parse_actions};
use crate::mutex::lock;

const MAX_CONNECTIONS: usize = 64;
const DEFAULT_LIMIT: usize = 100;
/// The pause after a connection could not be accepted, as when no descriptor is left.
const RETRY: Duration = Duration::from_millis(50);

/// The part of the matches, and of the marked lines, that a client asks for.
#[derive(Clone, Copy)]
pub struct Page {
    pub offset: usize,
    pub limit: usize,
}

/// The picker, as the server's threads see it.
pub trait Controlled: Send + Sync + 'static {
    fn perform(&self, actions: Vec<Action>);
    /// As JSON. None if the picker does not answer in time.
    fn state(&self, page: Page) -> Option<String>;
}

pub struct Server {
    /// `FZF_PORT` or `FZF_SOCK`, by which the picker's commands find it.
    pub variable: (&'static str, String),
    _remove_socket: Option<Cleanup>,
}

struct Service<P> {
    picker: P,
    access: Access,
    /// Held from the answer to a POST until the picker has its actions, so that the next request comes after them.
    turn: Mutex<()>,
}

impl Server {
    pub fn start(listen: &Listen, picker: impl Controlled) -> Result<Self, String> {
        let access = Access::new(listen, std::env::var_os("FZF_API_KEY"))?;
        let (listener, server) = Listener::bind(&listen.address)?;
        let service = Arc::new(Service { picker, access, turn: Mutex::new(()) });
        spawn("listen", move || {
            loop {
                let Ok(mut connection) = listener.accept().map(Connection::new) else {
                    std::thread::sleep(RETRY);
                    continue;
                };
                if Arc::strong_count(&service) > MAX_CONNECTIONS {
                    connection.refuse(&(Status::Unavailable, "too many connections".into()));
                    continue;
                }
                let service = service.clone();
                // Without a thread the connection closes, which tells the client.
                let _ = spawn("request", move || service.serve(connection));
            }
        })?;
        Ok(server)
    }
}

impl<P: Controlled> Service<P> {
    fn serve(&self, mut connection: Connection) {
        if let Err(refusal) = self.answer(&mut connection) {
            connection.refuse(&refusal);
            connection.drain();
        }
    }

    fn answer(&self, connection: &mut Connection) -> Result<(), Refusal> {
        let request = connection.read_head()?;
        self.access.admit(&request)?;
        let (path, parameters) = request.target.split_once('?').unwrap_or((&request.target, ""));
        match (request.method.as_str(), path) {
            ("GET", "/") => {
                let page = page(parameters)?;
                drop(lock(&self.turn));
                let state = self.picker.state(page).ok_or((Status::Unavailable, "the picker is busy".into()))?;
                connection.send_json(&state);
            }
            ("POST", "/") => {
                let actions = actions(connection, &request)?;
                self.access.allow(&actions)?;
                // The answer goes first, since an action may end the program.
                let _turn = lock(&self.turn);
                connection.send_ok();
                self.picker.perform(actions);
            }
            _ => return Err((Status::BadRequest, "only GET / and POST / are served".into())),
        }
        Ok(())
    }
}

fn actions(connection: &mut Connection, request: &Request) -> Result<Vec<Action>, Refusal> {
    let body = connection.read_body(request)?;
    match parse_actions(String::from_utf8_lossy(&body).trim_matches(['\r', '\n'])) {
        Ok(actions) if actions.is_empty() => Err((Status::BadRequest, "no action is given".into())),
        parsed => parsed.map_err(|message| (Status::BadRequest, message)),
    }
}

fn page(parameters: &str) -> Result<Page, Refusal> {
    let mut page = Page { offset: 0, limit: DEFAULT_LIMIT };
    for (name, value) in parameters.split('&').filter_map(|parameter| parameter.split_once('=')) {
        let place = match name {
            "offset" => &mut page.offset,
            "limit" => &mut page.limit,
            _ => continue,
        };
        *place = value.parse().map_err(|_| (Status::BadRequest, format!("{name} is not a whole number")))?;
    }
    Ok(page)
}
