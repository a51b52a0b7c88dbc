//! Times each page from structs to a string. `bench/rust.ts` gives the inputs, and checks and prints the results.

mod pages;

use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

use askama::Template;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use webui_core::{CompileOptions, Files, Handler, JsonText, RenderOptions, compile};

type Outcome<T> = Result<T, Box<dyn Error>>;

const SAMPLES: usize = 15;
const SAMPLE_TIME: Duration = Duration::from_millis(20);

#[derive(Deserialize)]
struct Input {
    page: String,
    webui: String,
    jinja: String,
    /// As JSON text. The renders take them in turn.
    states: Vec<String>,
}

#[derive(Serialize)]
struct Timing {
    engine: &'static str,
    microseconds: Vec<f64>,
    /// For the first state.
    html: String,
}

type Render<'a> = &'a dyn Fn(usize) -> Outcome<String>;

fn sample(render: Render<'_>, states: usize) -> Outcome<f64> {
    let (start, mut rounds) = (Instant::now(), 0);
    while start.elapsed() < SAMPLE_TIME {
        for index in 0..states {
            black_box(render(index)?);
        }
        rounds += 1;
    }
    Ok(start.elapsed().as_secs_f64() * 1e6 / (rounds * states) as f64)
}

fn time<Page: Template + Serialize + DeserializeOwned>(input: &Input) -> Outcome<Vec<Timing>> {
    let states = input.states.iter().map(|json| serde_json::from_str(json)).collect::<Result<Vec<Page>, _>>()?;
    let protocol = compile(Files::new().add_text("index.html", &input.webui), &CompileOptions::default())?.protocol;
    let (handler, options) = (Handler::new(), RenderOptions::default());
    let mut environment = minijinja::Environment::new();
    environment.add_template("index.html", &input.jinja)?;
    let jinja = environment.get_template("index.html")?;

    let engines: [(&str, Render<'_>); 4] = [
        ("webui", &|index| Ok(handler.render(&protocol, &states[index], &options)?)),
        ("webui-json", &|index| Ok(handler.render(&protocol, &JsonText(&input.states[index]), &options)?)),
        ("minijinja", &|index| Ok(jinja.render(&states[index])?)),
        ("askama", &|index| Ok(states[index].render()?)),
    ];
    let mut timings = Vec::new();
    for (engine, render) in engines {
        timings.push(Timing { engine, microseconds: Vec::new(), html: render(0)? });
    }
    // In turns, so that a busy moment of the machine falls on all alike.
    for _ in 0..SAMPLES {
        for (timing, (_, render)) in timings.iter_mut().zip(engines) {
            timing.microseconds.push(sample(render, states.len())?);
        }
    }
    Ok(timings)
}

fn main() -> Outcome<()> {
    let input: Input = serde_json::from_reader(std::io::stdin().lock())?;
    let timings = match input.page.as_str() {
        "hello" => time::<pages::Hello>(&input),
        "catalog" => time::<pages::Catalog>(&input),
        "article" => time::<pages::Article>(&input),
        "tiles" => time::<pages::Tiles>(&input),
        "table" => time::<pages::Table>(&input),
        other => Err(format!("there is no page `{other}`").into()),
    }?;
    Ok(serde_json::to_writer(std::io::stdout().lock(), &timings)?)
}
