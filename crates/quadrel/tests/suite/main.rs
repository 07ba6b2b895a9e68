//! The core's tests, in one binary so that it links once.

mod algebra;
mod blocks;
mod building;
mod chains;
mod cleanup;
mod components;
mod dense;
mod linear;
mod morphology;
mod nearest;
mod neighbors;
mod papers;
mod polygons;
mod tiles;
