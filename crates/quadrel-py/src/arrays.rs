//! Between NumPy arrays and trees. The Python half hands over native, C-ordered slabs.

use std::sync::{Mutex, OnceLock, PoisonError};

use numpy::{
    Element, IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use quadrel::{Rect, Sample, Tile, Value};
use quadrel_io::{DataType, MemoryLimit, Number, Raster, Transform};
use rayon::prelude::*;

use crate::error::{Result, invalid};
use crate::names;
use crate::tree::{Scalar, Tree};
use crate::work::{run, run_slab};

crate::functions!(paint, sample);

/// An array this small cannot make a tree that is worth asking the system about.
const SMALL: u64 = 1 << 23;

type Vector<'py, T> = Bound<'py, PyArray1<T>>;

trait Pixel: Element + Sample {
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
    builder: Mutex<Option<quadrel::Builder>>,
    /// `None` for a region.
    dtype: Option<DataType>,
    nodata: Option<Number>,
}

#[pymethods]
impl Builder {
    #[new]
    fn new(shape: [i64; 2], dtype: &str, nodata: Option<Scalar>) -> Result<Self> {
        let frame = names::frame(shape)?;
        let limit = if frame.area() <= SMALL { u64::MAX } else { MemoryLimit::default().bytes() };
        let builder = Some(quadrel::Builder::new(frame).memory_limit(limit)).into();
        Ok(Self { builder, dtype: DataType::from_name(dtype), nodata: nodata.map(Into::into) })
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
        let (builder, dtype, nodata) = (builder.ok_or_else(finished)?, self.dtype, self.nodata);
        run(py, move |_| {
            let labels = builder.finish()?;
            let Some(dtype) = dtype else { return Ok(labels.select(|_| true).into()) };
            let mut raster = Raster::from_labels(labels, Default::default());
            (raster.dtype, raster.nodata) = (dtype, nodata);
            Ok(raster.into())
        })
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
        let (py, array) = (array.py(), array.try_readonly().map_err(|e| invalid(e.to_string()))?);
        let [height, width] = [array.shape()[0], array.shape()[1]];
        let tile =
            Tile::new(Rect::new(x, y, width as u32, height as u32), rows_of(&array)?, width)?;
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
        run_slab(py, || {
            let builder = self.builder.lock().unwrap_or_else(PoisonError::into_inner);
            Ok(builder.as_ref().ok_or_else(finished)?.add(tile, value)?)
        })?;
        refused.get().map_or(Ok(()), |number| {
            Err(invalid(format!(
                "the array holds {number}, which is not a whole number of up to 64 bits; \
                 choose a region, as in from_array(array > 0.5)"
            )))
        })
    }
}

/// Lets `paint` fill bands of an array's rows on all threads. The first row is row `top`.
pub(crate) fn paint_rows<T: Element + Send>(
    array: &Bound<'_, PyArray2<T>>,
    top: u32,
    paint: impl Fn(Rect, &mut [T]) -> std::result::Result<(), quadrel::Error> + Sync,
) -> Result<()> {
    let (py, width) = (array.py(), array.shape()[1].max(1));
    let mut array = array.try_readwrite().map_err(|error| invalid(error.to_string()))?;
    let is_in_rows = array.is_c_contiguous();
    let out = array.as_slice_mut().ok().filter(|_| is_in_rows);
    let out = out.ok_or_else(|| invalid("expected a C-contiguous array"))?;
    let rows = ((1 << 18) / width).next_power_of_two().max(64);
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
    with_array!(out, |out| paint_rows(out, top, |rect, band| {
        tree.labels().paint(rect, band, |value| Pixel::of(if as_zero { 0 } else { value }))
    }))
}

/// The low 64 bits of the value at each point, and whether it has none.
#[pyfunction]
fn sample<'py>(
    tree: &Tree,
    xs: PyReadonlyArray1<'py, f64>,
    ys: PyReadonlyArray1<'py, f64>,
    in_pixels: bool,
) -> Result<(Vector<'py, i64>, Vector<'py, bool>)> {
    let (py, labels) = (xs.py(), tree.labels());
    let transform = tree.georef.transform.filter(|_| !in_pixels).unwrap_or(Transform::IDENTITY);
    let (xs, ys) = (items_of(&xs)?, items_of(&ys)?);
    let (mut values, mut absent) = (vec![0; xs.len()], vec![false; xs.len()]);
    let (points, out) = (xs.par_iter().zip(ys), values.par_iter_mut().zip(&mut absent));
    run_slab(py, || {
        points.zip(out).with_min_len(4096).for_each(|((&x, &y), (word, is_absent))| {
            let value =
                transform.pixel_at([x, y], labels.frame()).and_then(|[x, y]| labels.get(x, y));
            (*word, *is_absent) = (value.unwrap_or(0) as i64, value.is_none());
        });
        Ok(())
    })?;
    Ok((values.into_pyarray(py), absent.into_pyarray(py)))
}
