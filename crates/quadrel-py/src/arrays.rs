//! Between NumPy arrays and trees. The Python half hands over native, C-ordered slabs.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use numpy::{
    Element, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use quadrel::{Rect, Sample, Tile, Value};
use quadrel_io::{DataType, MemoryLimit, Number, Raster, jobs};
use rayon::prelude::*;

use crate::error::{Result, invalid};
use crate::names;
use crate::tree::{Scalar, Tree};
use crate::work::{run, run_by_size, run_slab, run_slab_by_size};

crate::functions!(paint, label);

/// About what a pixel of noise takes while a tree is built.
const PIXEL_BYTES: u64 = 4;

/// An array of no more pixels than this is not worth waking threads for.
const FEW_PIXELS: u64 = 1 << 19;

/// How many pixels are copied at a time, where an array cannot be lent.
const COPIED_PIXELS: usize = 1 << 18;

trait Pixel: Element + Sample + 'static {
    fn number(self) -> Number;
    fn of(value: Value) -> Self;
}

macro_rules! pixels {
    ($variant:ident: $($type:ty),+) => {$(
        impl Pixel for $type {
            #[inline]
            fn number(self) -> Number {
                Number::$variant(self.into())
            }

            #[inline]
            fn of(value: Value) -> Self {
                value as Self
            }
        }
    )+};
}
pixels!(Integer: u8, u16, u32, u64, i8, i16, i32, i64);
pixels!(Float: f32, f64);

/// Evaluates an expression with `$typed` as an array of its own element type.
macro_rules! with_array {
    ($array:ident, |$typed:ident| $body:expr) => {
        with_array!($array, $typed, $body, u8 u16 u32 u64 i8 i16 i32 i64 f32 f64)
    };
    ($array:ident, $typed:ident, $body:expr, $($type:ty)+) => {
        $(if let Ok($typed) = $array.cast::<PyArray2<$type>>() { $body } else)+ {
            Err(invalid("expected a 2-D array of native numbers"))
        }
    };
}

fn rows_of<'a, T: Element>(array: &'a PyReadonlyArray2<'_, T>) -> Result<&'a [T]> {
    // A Fortran-ordered array is a slice too, and would be read scrambled.
    let rows = array.as_slice().ok().filter(|_| array.is_c_contiguous());
    rows.ok_or_else(|| invalid("expected a C-contiguous array"))
}

pub(crate) fn items_of<'a, T: Element>(array: &'a PyReadonlyArray1<'_, T>) -> Result<&'a [T]> {
    array.as_slice().map_err(|error| invalid(error.to_string()))
}

/// Takes the slabs of one array.
#[pyclass(frozen, module = "quadrel._native")]
pub(crate) struct Builder {
    /// `None` once it is finished.
    builder: Mutex<Option<Arc<quadrel::Builder>>>,
    meaning: Meaning,
}

/// What the samples of an array stand for.
#[derive(Clone, Copy)]
struct Meaning {
    /// `None` for a region.
    dtype: Option<DataType>,
    nodata: Option<Number>,
}

#[pymethods]
impl Builder {
    #[new]
    fn new(shape: [i64; 2], dtype: &str, nodata: Option<Scalar>) -> Result<Self> {
        let frame = names::frame(shape)?;
        let limit = MemoryLimit::default().bytes_for(frame.area().saturating_mul(PIXEL_BYTES));
        let builder = Some(Arc::new(quadrel::Builder::new(frame).memory_limit(limit))).into();
        let meaning = Meaning { dtype: DataType::from_name(dtype), nodata: nodata.map(Into::into) };
        Ok(Self { builder, meaning })
    }

    fn add(
        &self,
        array: &Bound<'_, PyAny>,
        origin: [u32; 2],
        present: Option<PyReadonlyArray2<'_, u8>>,
    ) -> Result<()> {
        let present = present.as_ref().map(rows_of).transpose()?;
        with_array!(array, |array| self.add_typed(array, origin, present))
    }

    fn finish(&self, py: Python<'_>) -> Result<Tree> {
        let builder = self.builder.lock().unwrap_or_else(PoisonError::into_inner).take();
        let builder = builder.and_then(Arc::into_inner).ok_or_else(finished)?;
        let Meaning { dtype, nodata } = self.meaning;
        let is_small = builder.frame().area() <= FEW_PIXELS;
        let finish = move || {
            let labels = builder.finish()?;
            let Some(dtype) = dtype else { return Ok(labels.select(|_| true).into()) };
            let mut raster = Raster::from_labels(labels, Default::default());
            (raster.dtype, raster.nodata) = (dtype, nodata);
            Ok(raster.into())
        };
        run_by_size(py, is_small, finish)
    }
}

fn finished() -> crate::error::Failure {
    invalid("the tree is finished")
}

impl Builder {
    fn add_typed<T: Pixel>(
        &self,
        array: &Bound<'_, PyArray2<T>>,
        [x, y]: [u32; 2],
        present: Option<&[u8]>,
    ) -> Result<()> {
        let py = array.py();
        let array = array.try_readonly().map_err(|error| invalid(error.to_string()))?;
        let samples = rows_of(&array)?;
        let rect = Rect::new(x, y, array.shape()[1] as u32, array.shape()[0] as u32);
        let builder = self.builder.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let builder = builder.ok_or_else(finished)?;
        let meaning = self.meaning;
        if !quadrel_process::has_memory_ulimit() {
            let add = || meaning.add(&builder, rect, samples, present);
            return run_slab_by_size(py, rect.area() <= FEW_PIXELS, add);
        }
        // An allocation may fail, and only work that borrows nothing can then be abandoned. So it
        // gets copies, each small enough for this thread to make.
        let width = rect.width as usize;
        let rows = (COPIED_PIXELS / width.max(1) / 8).max(1) * 8;
        for top in (0..rect.height as usize).step_by(rows) {
            let height = rows.min(rect.height as usize - top);
            let span = top * width..(top + height) * width;
            let band = Rect { y: y + top as u32, height: height as u32, ..rect };
            let samples = copied(&samples[span.clone()])?;
            let present = present.and_then(|present| present.get(span)).map(copied).transpose()?;
            let builder = builder.clone();
            run(py, move |_| meaning.add(&builder, band, &samples, present.as_deref()))?;
        }
        Ok(())
    }
}

fn copied<T: Copy>(items: &[T]) -> Result<Vec<T>> {
    let bytes = size_of_val(items) as u64;
    MemoryLimit::default().require("a copy of its rows", bytes, "free some memory")?;
    Ok(items.to_vec())
}

impl Meaning {
    fn add<T: Pixel>(
        self,
        builder: &quadrel::Builder,
        rect: Rect,
        samples: &[T],
        present: Option<&[u8]>,
    ) -> Result<()> {
        let tile = Tile::new(rect, samples, rect.width as usize)?;
        let tile = present.map_or(Ok(tile), |present| tile.masked(present))?;
        let refused = OnceLock::new();
        let value = |sample: T| match sample.number() {
            _ if self.dtype.is_none() => (sample != T::default()).then_some(1),
            Number::Float(float) if float.is_nan() => None,
            number if Some(number) == self.nodata => None,
            number => number.whole().or_else(|| {
                refused.get_or_init(|| number);
                None
            }),
        };
        builder.add(tile, value)?;
        refused.get().map_or(Ok(()), |number| {
            Err(invalid(format!(
                "the array holds {number}, which is not a whole number of up to 64 bits; \
                 choose a region, as in from_array(array > 0.5)"
            )))
        })
    }
}

/// Lets `paint` fill bands of at least `least_rows` of an array's rows, on all threads. The first
/// row is row `top`.
pub(crate) fn paint_rows<T: Element + Send>(
    array: &Bound<'_, PyArray2<T>>,
    top: u32,
    least_rows: usize,
    paint: impl Fn(Rect, &mut [T]) -> std::result::Result<(), quadrel::Error> + Sync,
) -> Result<()> {
    let (py, width) = (array.py(), array.shape()[1].max(1));
    let mut array = array.try_readwrite().map_err(|error| invalid(error.to_string()))?;
    let is_in_rows = array.is_c_contiguous();
    let out = array.as_slice_mut().ok().filter(|_| is_in_rows);
    let out = out.ok_or_else(|| invalid("expected a C-contiguous array"))?;
    let rows = ((1 << 18) / width).next_power_of_two().max(least_rows);
    run_slab(py, || {
        out.par_chunks_mut(rows * width).enumerate().try_for_each(|(index, band)| {
            let (y, height) = (top + (index * rows) as u32, (band.len() / width) as u32);
            Ok(paint(Rect::new(0, y, width as u32, height), band)?)
        })
    })
}

/// Writes the present pixels into some whole rows: their values, or else 0 for each.
#[pyfunction]
fn paint(tree: &Tree, out: &Bound<'_, PyAny>, top: u32, as_zero: bool) -> Result<()> {
    with_array!(out, |out| paint_rows(out, top, 64, |rect, band| {
        tree.labels().paint(rect, band, |value| Pixel::of(if as_zero { 0 } else { value }))
    }))
}

/// Writes the number of each pixel's component into an array of zeros, and returns their count.
#[pyfunction]
fn label(
    array: &Bound<'_, PyAny>,
    background: Option<Value>,
    connectivity: i64,
    out: &Bound<'_, PyArray2<u32>>,
) -> Result<usize> {
    let connectivity = names::connectivity(connectivity)?;
    let mut out = out.try_readwrite().map_err(|error| invalid(error.to_string()))?;
    let frame = names::frame([0, 1].map(|axis| out.shape()[axis] as i64))?;
    let out = out.as_slice_mut().map_err(|error| invalid(error.to_string()))?;
    let py = array.py();
    with_array!(array, |array| {
        let array = array.try_readonly().map_err(|error| invalid(error.to_string()))?;
        let samples = rows_of(&array)?;
        let background = background.map(Pixel::of);
        let work = || Ok(jobs::label_array(frame, samples, background, connectivity, out)?);
        run_slab_by_size(py, frame.area() <= FEW_PIXELS, work)
    })
}
