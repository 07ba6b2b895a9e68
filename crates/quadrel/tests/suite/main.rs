//! The core's tests, in one binary so that it links once.

mod blocks;
mod building;
mod components;
mod dense;
mod polygons;
