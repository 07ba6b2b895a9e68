//! The core's tests, in one binary so that it links once.

mod blocks;
mod building;
mod chains;
mod components;
mod dense;
mod linear;
mod nearest;
mod neighbors;
mod papers;
mod polygons;
