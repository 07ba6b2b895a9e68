//! All that the viewer answers. No route names a file.

use std::str::FromStr;

use quadrel::{Block, Rect, Value};
use serde_json::{Value as Json, json};

use super::inspect::{self, describe_value};
use super::model::Model;
use super::picture::{self, Request, Shown};
use super::server::Response;
use crate::{Error, ErrorKind, Result, without_secrets};

/// The most classes that the legend lists. It takes the largest.
const MOST_CLASSES: usize = 500;

const SCRIPT: &str = "text/javascript; charset=utf-8";

pub(super) fn answer(model: &Model<'_>, target: &str) -> Response {
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let text = |kind, text: &'static str| Response::of(kind, text.as_bytes());
    let query = Query { text: query, model };
    let outcome = match path {
        "/" => return text("text/html; charset=utf-8", include_str!("page/index.html")),
        "/style.css" => return text("text/css; charset=utf-8", include_str!("page/style.css")),
        "/main.js" => return text(SCRIPT, include_str!("page/main.js")),
        "/camera.js" => return text(SCRIPT, include_str!("page/camera.js")),
        "/drawing.js" => return text(SCRIPT, include_str!("page/drawing.js")),
        "/panel.js" => return text(SCRIPT, include_str!("page/panel.js")),
        "/picture" => query.picture(),
        "/about" => Ok(of_json(about(model))),
        "/values" => query.values().map(of_json),
        "/component" => query.component().map(of_json),
        "/blocks" => query.blocks().map(of_json),
        "/leaf" => query.leaf().map(of_json),
        _ => return Response::refusal("404 Not Found", "the viewer has no such page"),
    };
    outcome.unwrap_or_else(|error| match error.kind() {
        ErrorKind::Options => Response::refusal("400 Bad Request", error),
        _ => Response::refusal("500 Internal Server Error", error),
    })
}

fn of_json(json: Json) -> Response {
    Response::of("application/json", json.to_string().into_bytes())
}

fn about(model: &Model<'_>) -> Json {
    let loaded = model.loaded();
    let describe = |source: usize| {
        let path = model.sources[source].path().map(without_secrets);
        let name =
            path.as_deref().and_then(|path| path.file_name()).map(|name| name.to_string_lossy());
        let mut classes =
            Vec::from_iter(loaded.into_iter().flat_map(|loaded| &loaded.totals.classes[source]));
        let count = classes.len();
        classes.sort_by_key(|(_, (area, _))| std::cmp::Reverse(*area));
        classes.truncate(MOST_CLASSES);
        classes.sort_by_key(|&(value, _)| value);
        let class = |(&value, &(area, metres)): (&Value, &(u64, f64))| {
            let mut class = describe_value(model.raster(source), Some(value));
            class["area"] = area.into();
            class["area_m2"] = model.ground.as_ref().map(|_| metres).into();
            class
        };
        json!({ "name": name, "class_count": count, "classes": Json::from_iter(classes.into_iter().map(class)) })
    };
    let georef = &model.raster(0).georef;
    json!({
        "width": model.frame().width(),
        "height": model.frame().height(),
        "picture_side": picture::SIDE,
        "transform": georef.transform.map(|transform| transform.terms()),
        "crs": georef.crs.as_ref().map(|crs| crs.short_name()),
        "is_loaded": loaded.is_some(),
        "progress": model.progress(),
        "has_tree": model.tree(0).is_some(),
        "changed": loaded.map(|loaded| loaded.totals.changed),
        "sources": Json::from_iter((0..model.sources.len()).map(describe)),
    })
}

struct Query<'a, 'b> {
    text: &'a str,
    model: &'a Model<'b>,
}

impl Query<'_, '_> {
    fn get(&self, name: &str) -> Option<&str> {
        self.text.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))
    }

    /// A number below a limit.
    fn number<T: FromStr + PartialOrd>(&self, name: &str, limit: T) -> Result<T> {
        let number =
            self.get(name).and_then(|text| text.parse().ok()).filter(|number| *number < limit);
        number.ok_or_else(|| Error::options(format!("{name} is missing, or is out of range")))
    }

    fn pixel(&self) -> Result<[u32; 2]> {
        let frame = self.model.frame();
        Ok([self.number("x", frame.width())?, self.number("y", frame.height())?])
    }

    fn source(&self) -> Result<usize> {
        self.get("source").map_or(Ok(0), |_| self.number("source", self.model.sources.len()))
    }

    fn picture(&self) -> Result<Response> {
        let shown = match self.get("source") {
            Some("differences") if self.model.sources.len() > 1 => Shown::Differences,
            _ => Shown::Source(self.source()?),
        };
        let hidden =
            self.get("hide").unwrap_or_default().split(',').filter_map(|value| value.parse().ok());
        let mut hidden = Vec::from_iter(hidden);
        hidden.sort_unstable();
        let level = self.number("level", Block::MAX_LEVEL + 1)?;
        let place = [self.number("column", 1 << 24)?, self.number("row", 1 << 24)?];
        Ok(match picture::draw(self.model, &Request { level, place, shown, hidden })? {
            Some(png) => Response::of("image/png", png),
            None => Response::refusal("202 Accepted", "the raster is still being read"),
        })
    }

    fn values(&self) -> Result<Json> {
        let describe = |source: usize| {
            Ok(describe_value(
                self.model.raster(source),
                inspect::value_at(self.model, source, self.pixel()?)?,
            ))
        };
        (0..self.model.sources.len()).map(describe).collect()
    }

    fn component(&self) -> Result<Json> {
        inspect::component(self.model, self.source()?, self.pixel()?)
    }

    fn blocks(&self) -> Result<Json> {
        let [x, y] = self.pixel()?;
        let window =
            Rect::new(x, y, self.number("width", u32::MAX)?, self.number("height", u32::MAX)?);
        let least_side = self.number("least", u32::MAX)?;
        Ok(self
            .model
            .tree(self.source()?)
            .map_or(Json::Null, |tree| inspect::blocks(tree, window, least_side)))
    }

    fn leaf(&self) -> Result<Json> {
        let source = self.source()?;
        let pixel = self.pixel()?;
        Ok(self
            .model
            .tree(source)
            .map_or(Json::Null, |tree| inspect::leaf(tree, self.model.raster(source), pixel)))
    }
}
