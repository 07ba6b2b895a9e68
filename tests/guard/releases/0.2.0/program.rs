//! A program that uses every public item of release 0.2.0. It must go on compiling.
//!
//! `tests/guard/record.py` wrote it. Do not edit it.

mod uses_quadrel {
fn Feature_units_per_pixel<'this>(p0: &'this quadrel::Feature) -> u32  { quadrel::Feature::units_per_pixel(p0) }
fn Polygons_units_per_pixel<'this>(p0: &'this quadrel::Polygons) -> u32  { quadrel::Polygons::units_per_pixel(p0) }
fn LabelMap_expand<'this>(p0: &'this quadrel::LabelMap, p1: f64) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::expand(p0, p1) }
fn Shape(it: quadrel::Shape) -> quadrel::Shape { match it { quadrel::Shape::Disk(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Disk(field_0) }, quadrel::Shape::Square(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Square(field_0) }, quadrel::Shape::Diamond(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Diamond(field_0) }, quadrel::Shape::DiskOfSquaredRadius(field_0) => { let _: &u64 = &field_0; quadrel::Shape::DiskOfSquaredRadius(field_0) }, other => other } }
fn Shape_disk(p0: f64) -> quadrel::Shape  { quadrel::Shape::disk(p0) }
fn Shape_radius(p0: quadrel::Shape) -> u32  { quadrel::Shape::radius(p0) }
fn Coverage(it: quadrel::Coverage) -> quadrel::Coverage { match it { quadrel::Coverage::Exact => quadrel::Coverage::Exact, quadrel::Coverage::Center => quadrel::Coverage::Center, other => other } }
const _: () = assert!(quadrel::Coverage::Exact as isize == 0);
const _: () = assert!(quadrel::Coverage::Center as isize == 1);
fn Coverage_467() where quadrel::Coverage: Send {}
fn Coverage_468() where quadrel::Coverage: Sync {}
fn Coverage_469() where quadrel::Coverage: Unpin {}
fn Coverage_470() where quadrel::Coverage: std::panic::UnwindSafe {}
fn Coverage_471() where quadrel::Coverage: std::panic::RefUnwindSafe {}
fn Coverage_472() where quadrel::Coverage: Clone {}
fn Coverage_473() where quadrel::Coverage: Copy {}
fn Coverage_474() where quadrel::Coverage: std::fmt::Debug {}
fn Coverage_475() where quadrel::Coverage: Default {}
fn Coverage_476() where quadrel::Coverage: PartialEq {}
fn Coverage_477() where quadrel::Coverage: Eq {}
}
mod uses_quadrel_io {
fn jobs_Adjacency(it: quadrel_io::jobs::Adjacency) -> quadrel_io::jobs::Adjacency  { let _: &quadrel_io::jobs::By = &it.by;let _: &quadrel::Connectivity = &it.connectivity; it }
fn jobs_Adjacency_run<'this>(p0: &'this quadrel_io::jobs::Adjacency, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<usize, quadrel_io::Error>  { quadrel_io::jobs::Adjacency::run(p0, p1, p2, p3) }
fn jobs_Adjacency_0() where quadrel_io::jobs::Adjacency: Send {}
fn jobs_Adjacency_1() where quadrel_io::jobs::Adjacency: Sync {}
fn jobs_Adjacency_2() where quadrel_io::jobs::Adjacency: Unpin {}
fn jobs_Adjacency_3() where quadrel_io::jobs::Adjacency: std::panic::UnwindSafe {}
fn jobs_Adjacency_4() where quadrel_io::jobs::Adjacency: std::panic::RefUnwindSafe {}
fn jobs_Adjacency_5() where quadrel_io::jobs::Adjacency: Clone {}
fn jobs_Adjacency_6() where quadrel_io::jobs::Adjacency: std::fmt::Debug {}
fn jobs_Adjacency_7() where quadrel_io::jobs::Adjacency: Default {}
fn jobs_By(it: quadrel_io::jobs::By) -> quadrel_io::jobs::By { match it { quadrel_io::jobs::By::Value => quadrel_io::jobs::By::Value, quadrel_io::jobs::By::Component => quadrel_io::jobs::By::Component, other => other } }
const _: () = assert!(quadrel_io::jobs::By::Value as isize == 0);
const _: () = assert!(quadrel_io::jobs::By::Component as isize == 1);
fn jobs_By_8() where quadrel_io::jobs::By: Send {}
fn jobs_By_9() where quadrel_io::jobs::By: Sync {}
fn jobs_By_10() where quadrel_io::jobs::By: Unpin {}
fn jobs_By_11() where quadrel_io::jobs::By: std::panic::UnwindSafe {}
fn jobs_By_12() where quadrel_io::jobs::By: std::panic::RefUnwindSafe {}
fn jobs_By_13() where quadrel_io::jobs::By: Clone {}
fn jobs_By_14() where quadrel_io::jobs::By: Copy {}
fn jobs_By_15() where quadrel_io::jobs::By: std::fmt::Debug {}
fn jobs_By_16() where quadrel_io::jobs::By: PartialEq {}
fn jobs_By_17() where quadrel_io::jobs::By: Eq {}
fn jobs_Blocks(it: quadrel_io::jobs::Blocks) -> quadrel_io::jobs::Blocks  { let _: &quadrel_io::jobs::LeafColors = &it.colors;let _: &bool = &it.values;let _: &bool = &it.with_color; it }
fn jobs_Blocks_run<'this>(p0: &'this quadrel_io::jobs::Blocks, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<usize, quadrel_io::Error>  { quadrel_io::jobs::Blocks::run(p0, p1, p2, p3) }
fn jobs_Blocks_18() where quadrel_io::jobs::Blocks: Send {}
fn jobs_Blocks_19() where quadrel_io::jobs::Blocks: Sync {}
fn jobs_Blocks_20() where quadrel_io::jobs::Blocks: Unpin {}
fn jobs_Blocks_21() where quadrel_io::jobs::Blocks: std::panic::UnwindSafe {}
fn jobs_Blocks_22() where quadrel_io::jobs::Blocks: std::panic::RefUnwindSafe {}
fn jobs_Blocks_23() where quadrel_io::jobs::Blocks: Clone {}
fn jobs_Blocks_24() where quadrel_io::jobs::Blocks: std::fmt::Debug {}
fn jobs_Blocks_25() where quadrel_io::jobs::Blocks: Default {}
fn jobs_LeafColors(it: quadrel_io::jobs::LeafColors) -> quadrel_io::jobs::LeafColors { match it { quadrel_io::jobs::LeafColors::Black => quadrel_io::jobs::LeafColors::Black, quadrel_io::jobs::LeafColors::White => quadrel_io::jobs::LeafColors::White, quadrel_io::jobs::LeafColors::All => quadrel_io::jobs::LeafColors::All, other => other } }
const _: () = assert!(quadrel_io::jobs::LeafColors::Black as isize == 0);
const _: () = assert!(quadrel_io::jobs::LeafColors::White as isize == 1);
const _: () = assert!(quadrel_io::jobs::LeafColors::All as isize == 2);
fn jobs_LeafColors_26() where quadrel_io::jobs::LeafColors: Send {}
fn jobs_LeafColors_27() where quadrel_io::jobs::LeafColors: Sync {}
fn jobs_LeafColors_28() where quadrel_io::jobs::LeafColors: Unpin {}
fn jobs_LeafColors_29() where quadrel_io::jobs::LeafColors: std::panic::UnwindSafe {}
fn jobs_LeafColors_30() where quadrel_io::jobs::LeafColors: std::panic::RefUnwindSafe {}
fn jobs_LeafColors_31() where quadrel_io::jobs::LeafColors: Clone {}
fn jobs_LeafColors_32() where quadrel_io::jobs::LeafColors: Copy {}
fn jobs_LeafColors_33() where quadrel_io::jobs::LeafColors: std::fmt::Debug {}
fn jobs_LeafColors_34() where quadrel_io::jobs::LeafColors: Default {}
fn jobs_LeafColors_35() where quadrel_io::jobs::LeafColors: PartialEq {}
fn jobs_LeafColors_36() where quadrel_io::jobs::LeafColors: Eq {}
fn jobs_Buffer(it: quadrel_io::jobs::Buffer) -> quadrel_io::jobs::Buffer  { let _: &quadrel_io::jobs::BufferKind = &it.kind;let _: &quadrel::Shape = &it.shape;let _: &quadrel::Border = &it.border; it }
fn jobs_Buffer_new(p0: quadrel_io::jobs::BufferKind, p1: quadrel::Shape) -> quadrel_io::jobs::Buffer  { quadrel_io::jobs::Buffer::new(p0, p1) }
fn jobs_Buffer_run<'this>(p0: &'this quadrel_io::jobs::Buffer, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::NewRegion, quadrel_io::Error>  { quadrel_io::jobs::Buffer::run(p0, p1, p2) }
fn jobs_Buffer_write<'this>(p0: &'this quadrel_io::jobs::Buffer, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::Output, p3: & mut quadrel_io::Staged, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::AreaChange, quadrel_io::Error>  { quadrel_io::jobs::Buffer::write(p0, p1, p2, p3, p4) }
fn jobs_Buffer_margin<'this>(p0: &'this quadrel_io::jobs::Buffer) -> u32  { quadrel_io::jobs::Buffer::margin(p0) }
fn jobs_Buffer_37() where quadrel_io::jobs::Buffer: Send {}
fn jobs_Buffer_38() where quadrel_io::jobs::Buffer: Sync {}
fn jobs_Buffer_39() where quadrel_io::jobs::Buffer: Unpin {}
fn jobs_Buffer_40() where quadrel_io::jobs::Buffer: std::panic::UnwindSafe {}
fn jobs_Buffer_41() where quadrel_io::jobs::Buffer: std::panic::RefUnwindSafe {}
fn jobs_Buffer_42() where quadrel_io::jobs::Buffer: Clone {}
fn jobs_Buffer_43() where quadrel_io::jobs::Buffer: std::fmt::Debug {}
fn jobs_BufferKind(it: quadrel_io::jobs::BufferKind) -> quadrel_io::jobs::BufferKind { match it { quadrel_io::jobs::BufferKind::Dilate => quadrel_io::jobs::BufferKind::Dilate, quadrel_io::jobs::BufferKind::Erode => quadrel_io::jobs::BufferKind::Erode, quadrel_io::jobs::BufferKind::Open => quadrel_io::jobs::BufferKind::Open, quadrel_io::jobs::BufferKind::Close => quadrel_io::jobs::BufferKind::Close, other => other } }
const _: () = assert!(quadrel_io::jobs::BufferKind::Dilate as isize == 0);
const _: () = assert!(quadrel_io::jobs::BufferKind::Erode as isize == 1);
const _: () = assert!(quadrel_io::jobs::BufferKind::Open as isize == 2);
const _: () = assert!(quadrel_io::jobs::BufferKind::Close as isize == 3);
fn jobs_BufferKind_44() where quadrel_io::jobs::BufferKind: Send {}
fn jobs_BufferKind_45() where quadrel_io::jobs::BufferKind: Sync {}
fn jobs_BufferKind_46() where quadrel_io::jobs::BufferKind: Unpin {}
fn jobs_BufferKind_47() where quadrel_io::jobs::BufferKind: std::panic::UnwindSafe {}
fn jobs_BufferKind_48() where quadrel_io::jobs::BufferKind: std::panic::RefUnwindSafe {}
fn jobs_BufferKind_49() where quadrel_io::jobs::BufferKind: Clone {}
fn jobs_BufferKind_50() where quadrel_io::jobs::BufferKind: Copy {}
fn jobs_BufferKind_51() where quadrel_io::jobs::BufferKind: std::fmt::Debug {}
fn jobs_BufferKind_52() where quadrel_io::jobs::BufferKind: PartialEq {}
fn jobs_BufferKind_53() where quadrel_io::jobs::BufferKind: Eq {}
fn jobs_ChainCounts(it: quadrel_io::jobs::ChainCounts) -> quadrel_io::jobs::ChainCounts  { let _: &usize = &it.components;let _: &usize = &it.holes; it }
fn jobs_ChainCounts_54() where quadrel_io::jobs::ChainCounts: Send {}
fn jobs_ChainCounts_55() where quadrel_io::jobs::ChainCounts: Sync {}
fn jobs_ChainCounts_56() where quadrel_io::jobs::ChainCounts: Unpin {}
fn jobs_ChainCounts_57() where quadrel_io::jobs::ChainCounts: std::panic::UnwindSafe {}
fn jobs_ChainCounts_58() where quadrel_io::jobs::ChainCounts: std::panic::RefUnwindSafe {}
fn jobs_ChainCounts_59() where quadrel_io::jobs::ChainCounts: Clone {}
fn jobs_ChainCounts_60() where quadrel_io::jobs::ChainCounts: Copy {}
fn jobs_ChainCounts_61() where quadrel_io::jobs::ChainCounts: std::fmt::Debug {}
fn jobs_ChainCounts_62() where quadrel_io::jobs::ChainCounts: Default {}
fn jobs_ChainCounts_63() where quadrel_io::jobs::ChainCounts: PartialEq {}
fn jobs_ChainCounts_64() where quadrel_io::jobs::ChainCounts: Eq {}
fn jobs_ChainForm(it: quadrel_io::jobs::ChainForm) -> quadrel_io::jobs::ChainForm { match it { quadrel_io::jobs::ChainForm::Digits => quadrel_io::jobs::ChainForm::Digits, quadrel_io::jobs::ChainForm::Runs => quadrel_io::jobs::ChainForm::Runs, quadrel_io::jobs::ChainForm::Freeman => quadrel_io::jobs::ChainForm::Freeman, other => other } }
const _: () = assert!(quadrel_io::jobs::ChainForm::Digits as isize == 0);
const _: () = assert!(quadrel_io::jobs::ChainForm::Runs as isize == 1);
const _: () = assert!(quadrel_io::jobs::ChainForm::Freeman as isize == 2);
fn jobs_ChainForm_65() where quadrel_io::jobs::ChainForm: Send {}
fn jobs_ChainForm_66() where quadrel_io::jobs::ChainForm: Sync {}
fn jobs_ChainForm_67() where quadrel_io::jobs::ChainForm: Unpin {}
fn jobs_ChainForm_68() where quadrel_io::jobs::ChainForm: std::panic::UnwindSafe {}
fn jobs_ChainForm_69() where quadrel_io::jobs::ChainForm: std::panic::RefUnwindSafe {}
fn jobs_ChainForm_70() where quadrel_io::jobs::ChainForm: Clone {}
fn jobs_ChainForm_71() where quadrel_io::jobs::ChainForm: Copy {}
fn jobs_ChainForm_72() where quadrel_io::jobs::ChainForm: std::fmt::Debug {}
fn jobs_ChainForm_73() where quadrel_io::jobs::ChainForm: Default {}
fn jobs_ChainForm_74() where quadrel_io::jobs::ChainForm: PartialEq {}
fn jobs_ChainForm_75() where quadrel_io::jobs::ChainForm: Eq {}
fn jobs_Chains(it: quadrel_io::jobs::Chains) -> quadrel_io::jobs::Chains  { let _: &quadrel_io::jobs::ChainForm = &it.form;let _: &quadrel::Connectivity = &it.connectivity; it }
fn jobs_Chains_run<'this>(p0: &'this quadrel_io::jobs::Chains, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ChainCounts, quadrel_io::Error>  { quadrel_io::jobs::Chains::run(p0, p1, p2, p3) }
fn jobs_Chains_trace<'this>(p0: &'this quadrel_io::jobs::Chains, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<impl Iterator<Item = Vec<quadrel::Chain>> + use<>, quadrel_io::Error>  { quadrel_io::jobs::Chains::trace(p0, p1, p2) }
fn jobs_Chains_76() where quadrel_io::jobs::Chains: Send {}
fn jobs_Chains_77() where quadrel_io::jobs::Chains: Sync {}
fn jobs_Chains_78() where quadrel_io::jobs::Chains: Unpin {}
fn jobs_Chains_79() where quadrel_io::jobs::Chains: std::panic::UnwindSafe {}
fn jobs_Chains_80() where quadrel_io::jobs::Chains: std::panic::RefUnwindSafe {}
fn jobs_Chains_81() where quadrel_io::jobs::Chains: Clone {}
fn jobs_Chains_82() where quadrel_io::jobs::Chains: std::fmt::Debug {}
fn jobs_Chains_83() where quadrel_io::jobs::Chains: Default {}
fn jobs_Changes(it: quadrel_io::jobs::Changes) -> quadrel_io::jobs::Changes  { let _: &u64 = &it.in_value;let _: &u64 = &it.lost;let _: &u64 = &it.gained; it }
fn jobs_Changes_84() where quadrel_io::jobs::Changes: Send {}
fn jobs_Changes_85() where quadrel_io::jobs::Changes: Sync {}
fn jobs_Changes_86() where quadrel_io::jobs::Changes: Unpin {}
fn jobs_Changes_87() where quadrel_io::jobs::Changes: std::panic::UnwindSafe {}
fn jobs_Changes_88() where quadrel_io::jobs::Changes: std::panic::RefUnwindSafe {}
fn jobs_Changes_89() where quadrel_io::jobs::Changes: Clone {}
fn jobs_Changes_90() where quadrel_io::jobs::Changes: Copy {}
fn jobs_Changes_91() where quadrel_io::jobs::Changes: std::fmt::Debug {}
fn jobs_Changes_92() where quadrel_io::jobs::Changes: PartialEq {}
fn jobs_Changes_93() where quadrel_io::jobs::Changes: Eq {}
fn jobs_Compare(it: quadrel_io::jobs::Compare) -> quadrel_io::jobs::Compare  {  it }
fn jobs_Compare_run<'this>(p0: &'this quadrel_io::jobs::Compare, p1: [& dyn quadrel_io::RasterSource; 2], p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<Option<quadrel_io::jobs::Changes>, quadrel_io::Error>  { quadrel_io::jobs::Compare::run(p0, p1, p2, p3) }
fn jobs_Compare_94() where quadrel_io::jobs::Compare: Send {}
fn jobs_Compare_95() where quadrel_io::jobs::Compare: Sync {}
fn jobs_Compare_96() where quadrel_io::jobs::Compare: Unpin {}
fn jobs_Compare_97() where quadrel_io::jobs::Compare: std::panic::UnwindSafe {}
fn jobs_Compare_98() where quadrel_io::jobs::Compare: std::panic::RefUnwindSafe {}
fn jobs_Compare_99() where quadrel_io::jobs::Compare: Clone {}
fn jobs_Compare_100() where quadrel_io::jobs::Compare: std::fmt::Debug {}
fn jobs_Compare_101() where quadrel_io::jobs::Compare: Default {}
fn jobs_Crosstab(it: quadrel_io::jobs::Crosstab) -> quadrel_io::jobs::Crosstab  {  it }
fn jobs_Crosstab_run<'this>(p0: &'this quadrel_io::jobs::Crosstab, p1: [& dyn quadrel_io::RasterSource; 2], p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Changes, quadrel_io::Error>  { quadrel_io::jobs::Crosstab::run(p0, p1, p2, p3) }
fn jobs_Crosstab_102() where quadrel_io::jobs::Crosstab: Send {}
fn jobs_Crosstab_103() where quadrel_io::jobs::Crosstab: Sync {}
fn jobs_Crosstab_104() where quadrel_io::jobs::Crosstab: Unpin {}
fn jobs_Crosstab_105() where quadrel_io::jobs::Crosstab: std::panic::UnwindSafe {}
fn jobs_Crosstab_106() where quadrel_io::jobs::Crosstab: std::panic::RefUnwindSafe {}
fn jobs_Crosstab_107() where quadrel_io::jobs::Crosstab: Clone {}
fn jobs_Crosstab_108() where quadrel_io::jobs::Crosstab: std::fmt::Debug {}
fn jobs_Crosstab_109() where quadrel_io::jobs::Crosstab: Default {}
fn jobs_Despeckle(it: quadrel_io::jobs::Despeckle) -> quadrel_io::jobs::Despeckle  { let _: &u64 = &it.min_area;let _: &quadrel::Connectivity = &it.connectivity; it }
fn jobs_Despeckle_run<'this>(p0: &'this quadrel_io::jobs::Despeckle, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::NewRegion, quadrel_io::Error>  { quadrel_io::jobs::Despeckle::run(p0, p1, p2) }
fn jobs_Despeckle_run_keeping_labels<'this>(p0: &'this quadrel_io::jobs::Despeckle, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::Despeckle::run_keeping_labels(p0, p1, p2) }
fn jobs_Despeckle_110() where quadrel_io::jobs::Despeckle: Send {}
fn jobs_Despeckle_111() where quadrel_io::jobs::Despeckle: Sync {}
fn jobs_Despeckle_112() where quadrel_io::jobs::Despeckle: Unpin {}
fn jobs_Despeckle_113() where quadrel_io::jobs::Despeckle: std::panic::UnwindSafe {}
fn jobs_Despeckle_114() where quadrel_io::jobs::Despeckle: std::panic::RefUnwindSafe {}
fn jobs_Despeckle_115() where quadrel_io::jobs::Despeckle: Clone {}
fn jobs_Despeckle_116() where quadrel_io::jobs::Despeckle: std::fmt::Debug {}
fn jobs_Despeckle_117() where quadrel_io::jobs::Despeckle: Default {}
fn jobs_FillHoles(it: quadrel_io::jobs::FillHoles) -> quadrel_io::jobs::FillHoles  { let _: &Option<u64> = &it.max_area;let _: &quadrel::Connectivity = &it.connectivity; it }
fn jobs_FillHoles_run<'this>(p0: &'this quadrel_io::jobs::FillHoles, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::NewRegion, quadrel_io::Error>  { quadrel_io::jobs::FillHoles::run(p0, p1, p2) }
fn jobs_FillHoles_run_keeping_labels<'this>(p0: &'this quadrel_io::jobs::FillHoles, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::FillHoles::run_keeping_labels(p0, p1, p2) }
fn jobs_FillHoles_118() where quadrel_io::jobs::FillHoles: Send {}
fn jobs_FillHoles_119() where quadrel_io::jobs::FillHoles: Sync {}
fn jobs_FillHoles_120() where quadrel_io::jobs::FillHoles: Unpin {}
fn jobs_FillHoles_121() where quadrel_io::jobs::FillHoles: std::panic::UnwindSafe {}
fn jobs_FillHoles_122() where quadrel_io::jobs::FillHoles: std::panic::RefUnwindSafe {}
fn jobs_FillHoles_123() where quadrel_io::jobs::FillHoles: Clone {}
fn jobs_FillHoles_124() where quadrel_io::jobs::FillHoles: std::fmt::Debug {}
fn jobs_FillHoles_125() where quadrel_io::jobs::FillHoles: Default {}
fn jobs_ComponentCounts(it: quadrel_io::jobs::ComponentCounts) -> quadrel_io::jobs::ComponentCounts  { let _: &usize = &it.found;let _: &Option<usize> = &it.values; it }
fn jobs_ComponentCounts_126() where quadrel_io::jobs::ComponentCounts: Send {}
fn jobs_ComponentCounts_127() where quadrel_io::jobs::ComponentCounts: Sync {}
fn jobs_ComponentCounts_128() where quadrel_io::jobs::ComponentCounts: Unpin {}
fn jobs_ComponentCounts_129() where quadrel_io::jobs::ComponentCounts: std::panic::UnwindSafe {}
fn jobs_ComponentCounts_130() where quadrel_io::jobs::ComponentCounts: std::panic::RefUnwindSafe {}
fn jobs_ComponentCounts_131() where quadrel_io::jobs::ComponentCounts: Clone {}
fn jobs_ComponentCounts_132() where quadrel_io::jobs::ComponentCounts: Copy {}
fn jobs_ComponentCounts_133() where quadrel_io::jobs::ComponentCounts: std::fmt::Debug {}
fn jobs_ComponentCounts_134() where quadrel_io::jobs::ComponentCounts: PartialEq {}
fn jobs_ComponentCounts_135() where quadrel_io::jobs::ComponentCounts: Eq {}
fn jobs_Components(it: quadrel_io::jobs::Components) -> quadrel_io::jobs::Components  { let _: &quadrel::Connectivity = &it.connectivity;let _: &Option<Vec<String>> = &it.columns; it }
fn jobs_Components_run<'this>(p0: &'this quadrel_io::jobs::Components, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ComponentCounts, quadrel_io::Error>  { quadrel_io::jobs::Components::run(p0, p1, p2, p3) }
fn jobs_Components_run_with_labels<'this>(p0: &'this quadrel_io::jobs::Components, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::Output, p3: & mut quadrel_io::Staged, p4: & mut impl quadrel_io::jobs::TableSink, p5: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ComponentCounts, quadrel_io::Error>  { quadrel_io::jobs::Components::run_with_labels(p0, p1, p2, p3, p4, p5) }
fn jobs_Components_describe_labels(p0: & quadrel_io::Raster) -> quadrel_io::Raster  { quadrel_io::jobs::Components::describe_labels(p0) }
fn jobs_Components_labels<'this>(p0: &'this quadrel_io::jobs::Components, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::Components::labels(p0, p1, p2) }
fn jobs_Components_run_on_part<'this>(p0: &'this quadrel_io::jobs::Components, p1: quadrel_io::jobs::Part<'_>, p2: & quadrel_io::Raster, p3: bool, p4: & mut impl quadrel_io::jobs::TableSink, p5: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Remainder, quadrel_io::Error>  { quadrel_io::jobs::Components::run_on_part(p0, p1, p2, p3, p4, p5) }
fn jobs_Components_136() where quadrel_io::jobs::Components: Send {}
fn jobs_Components_137() where quadrel_io::jobs::Components: Sync {}
fn jobs_Components_138() where quadrel_io::jobs::Components: Unpin {}
fn jobs_Components_139() where quadrel_io::jobs::Components: std::panic::UnwindSafe {}
fn jobs_Components_140() where quadrel_io::jobs::Components: std::panic::RefUnwindSafe {}
fn jobs_Components_141() where quadrel_io::jobs::Components: Clone {}
fn jobs_Components_142() where quadrel_io::jobs::Components: std::fmt::Debug {}
fn jobs_Components_143() where quadrel_io::jobs::Components: Default {}
fn jobs_label_array<T>(p0: quadrel::Frame, p1: & [T], p2: Option<T>, p3: quadrel::Connectivity, p4: & mut [u32]) -> Result<usize, quadrel_io::Error> where T: quadrel::Sample { quadrel_io::jobs::label_array(p0, p1, p2, p3, p4) }
fn jobs_Context<'a>(it: quadrel_io::jobs::Context<'a>) -> quadrel_io::jobs::Context<'a>  { let _: &quadrel_io::MemoryLimit = &it.memory_limit;let _: &Option<quadrel_io::Progress<'a>> = &it.progress;let _: &Option<&'a (dyn Fn(quadrel_io::jobs::Event<'_>) + Sync)> = &it.listener;let _: &bool = &it.wants_hints;let _: &bool = &it.wants_summary; it }
fn jobs_Context_pixels_along<'this>(p0: &'this quadrel_io::jobs::Context<'_>, p1: & quadrel_io::Length, p2: & dyn quadrel_io::RasterSource) -> Result<f64, quadrel_io::Error>  { quadrel_io::jobs::Context::pixels_along(p0, p1, p2) }
fn jobs_Context_map_units_along<'this>(p0: &'this quadrel_io::jobs::Context<'_>, p1: & quadrel_io::Length, p2: & dyn quadrel_io::RasterSource) -> Result<f64, quadrel_io::Error>  { quadrel_io::jobs::Context::map_units_along(p0, p1, p2) }
fn jobs_Context_pixels_reaching<'this>(p0: &'this quadrel_io::jobs::Context<'_>, p1: & quadrel_io::Area, p2: & dyn quadrel_io::RasterSource) -> Result<u64, quadrel_io::Error>  { quadrel_io::jobs::Context::pixels_reaching(p0, p1, p2) }
fn jobs_Context_pixels_within<'this>(p0: &'this quadrel_io::jobs::Context<'_>, p1: & quadrel_io::Area, p2: & dyn quadrel_io::RasterSource) -> Result<u64, quadrel_io::Error>  { quadrel_io::jobs::Context::pixels_within(p0, p1, p2) }
fn jobs_Context_144<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_145<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_146<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_147<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_148<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_149<'a>(_: quadrel_io::jobs::Context<'a>)  { fn is<S: Default>() {} is::<quadrel_io::jobs::Context<'a>>(); }
fn jobs_Context_150(_: quadrel_io::jobs::Context<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Context<'_>>(); }
fn jobs_Event<'a>(it: quadrel_io::jobs::Event<'a>) -> quadrel_io::jobs::Event<'a> { match it { quadrel_io::jobs::Event::Started(field_0) => { let _: &&'static str = &field_0; quadrel_io::jobs::Event::Started(field_0) }, quadrel_io::jobs::Event::Ended => quadrel_io::jobs::Event::Ended, quadrel_io::jobs::Event::Warning(field_0) => { let _: &&'a str = &field_0; quadrel_io::jobs::Event::Warning(field_0) }, quadrel_io::jobs::Event::Hint(field_0) => { let _: &&'a str = &field_0; quadrel_io::jobs::Event::Hint(field_0) }, other => other } }
fn jobs_Event_151<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_152<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_153<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_154<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_155<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_156<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_157<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_158<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_159<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: PartialEq>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_Event_160<'a>(_: quadrel_io::jobs::Event<'a>)  { fn is<S: Eq>() {} is::<quadrel_io::jobs::Event<'a>>(); }
fn jobs_convert(p0: & dyn quadrel_io::RasterSource, p1: quadrel_io::Output, p2: & mut quadrel_io::Staged, p3: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::convert(p0, p1, p2, p3) }
fn jobs_read(p0: & dyn quadrel_io::RasterSource, p1: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::read(p0, p1) }
fn jobs_read_region(p0: & dyn quadrel_io::RasterSource, p1: & quadrel_io::jobs::Context<'_>) -> Result<quadrel::Region, quadrel_io::Error>  { quadrel_io::jobs::read_region(p0, p1) }
fn jobs_write(p0: & quadrel_io::Raster, p1: quadrel_io::Output, p2: & mut quadrel_io::Staged, p3: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::write(p0, p1, p2, p3) }
fn jobs_Distance(it: quadrel_io::jobs::Distance) -> quadrel_io::jobs::Distance  { let _: &quadrel::Metric = &it.metric;let _: &Option<f64> = &it.max_distance; it }
fn jobs_Distance_run<'this>(p0: &'this quadrel_io::jobs::Distance, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::Output, p3: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::Distance::run(p0, p1, p2, p3) }
fn jobs_Distance_field<'this>(p0: &'this quadrel_io::jobs::Distance, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel::DistanceField, quadrel_io::Error>  { quadrel_io::jobs::Distance::field(p0, p1, p2) }
fn jobs_Distance_161() where quadrel_io::jobs::Distance: Send {}
fn jobs_Distance_162() where quadrel_io::jobs::Distance: Sync {}
fn jobs_Distance_163() where quadrel_io::jobs::Distance: Unpin {}
fn jobs_Distance_164() where quadrel_io::jobs::Distance: std::panic::UnwindSafe {}
fn jobs_Distance_165() where quadrel_io::jobs::Distance: std::panic::RefUnwindSafe {}
fn jobs_Distance_166() where quadrel_io::jobs::Distance: Clone {}
fn jobs_Distance_167() where quadrel_io::jobs::Distance: std::fmt::Debug {}
fn jobs_Distance_168() where quadrel_io::jobs::Distance: Default {}
fn jobs_Expand(it: quadrel_io::jobs::Expand) -> quadrel_io::jobs::Expand  { let _: &f64 = &it.radius; it }
fn jobs_Expand_run<'this>(p0: &'this quadrel_io::jobs::Expand, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::Expand::run(p0, p1, p2) }
fn jobs_Expand_write<'this>(p0: &'this quadrel_io::jobs::Expand, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::Output, p3: & mut quadrel_io::Staged, p4: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::Expand::write(p0, p1, p2, p3, p4) }
fn jobs_Expand_169() where quadrel_io::jobs::Expand: Send {}
fn jobs_Expand_170() where quadrel_io::jobs::Expand: Sync {}
fn jobs_Expand_171() where quadrel_io::jobs::Expand: Unpin {}
fn jobs_Expand_172() where quadrel_io::jobs::Expand: std::panic::UnwindSafe {}
fn jobs_Expand_173() where quadrel_io::jobs::Expand: std::panic::RefUnwindSafe {}
fn jobs_Expand_174() where quadrel_io::jobs::Expand: Clone {}
fn jobs_Expand_175() where quadrel_io::jobs::Expand: std::fmt::Debug {}
fn jobs_Expand_176() where quadrel_io::jobs::Expand: Default {}
fn jobs_FloatSummary(it: quadrel_io::jobs::FloatSummary) -> quadrel_io::jobs::FloatSummary  { let _: &u64 = &it.present;let _: &Option<[quadrel_io::Number; 2]> = &it.range; it }
fn jobs_FloatSummary_177() where quadrel_io::jobs::FloatSummary: Send {}
fn jobs_FloatSummary_178() where quadrel_io::jobs::FloatSummary: Sync {}
fn jobs_FloatSummary_179() where quadrel_io::jobs::FloatSummary: Unpin {}
fn jobs_FloatSummary_180() where quadrel_io::jobs::FloatSummary: std::panic::UnwindSafe {}
fn jobs_FloatSummary_181() where quadrel_io::jobs::FloatSummary: std::panic::RefUnwindSafe {}
fn jobs_FloatSummary_182() where quadrel_io::jobs::FloatSummary: Clone {}
fn jobs_FloatSummary_183() where quadrel_io::jobs::FloatSummary: Copy {}
fn jobs_FloatSummary_184() where quadrel_io::jobs::FloatSummary: std::fmt::Debug {}
fn jobs_Info(it: quadrel_io::jobs::Info) -> quadrel_io::jobs::Info  { let _: &quadrel_io::Raster = &it.raster;let _: &Option<quadrel_io::jobs::FloatSummary> = &it.floats; it }
fn jobs_Info_185() where quadrel_io::jobs::Info: Send {}
fn jobs_Info_186() where quadrel_io::jobs::Info: Sync {}
fn jobs_Info_187() where quadrel_io::jobs::Info: Unpin {}
fn jobs_Info_188() where quadrel_io::jobs::Info: std::panic::UnwindSafe {}
fn jobs_Info_189() where quadrel_io::jobs::Info: std::panic::RefUnwindSafe {}
fn jobs_Info_190() where quadrel_io::jobs::Info: Clone {}
fn jobs_Info_191() where quadrel_io::jobs::Info: std::fmt::Debug {}
fn jobs_info(p0: & quadrel_io::RasterFile<'_>, p1: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Info, quadrel_io::Error>  { quadrel_io::jobs::info(p0, p1) }
fn jobs_Landscape(it: quadrel_io::jobs::Landscape) -> quadrel_io::jobs::Landscape  { let _: &quadrel_io::jobs::LandscapeLevel = &it.level;let _: &Option<Vec<String>> = &it.metrics;let _: &quadrel::Connectivity = &it.connectivity;let _: &f64 = &it.edge_depth;let _: &Option<String> = &it.id; it }
fn jobs_Landscape_run<'this>(p0: &'this quadrel_io::jobs::Landscape, p1: & dyn quadrel_io::RasterSource, p2: Option<quadrel_io::jobs::Zones<'_>>, p3: & mut impl quadrel_io::jobs::TableSink, p4: & quadrel_io::jobs::Context<'_>) -> Result<u64, quadrel_io::Error>  { quadrel_io::jobs::Landscape::run(p0, p1, p2, p3, p4) }
fn jobs_Landscape_192() where quadrel_io::jobs::Landscape: Send {}
fn jobs_Landscape_193() where quadrel_io::jobs::Landscape: Sync {}
fn jobs_Landscape_194() where quadrel_io::jobs::Landscape: Unpin {}
fn jobs_Landscape_195() where quadrel_io::jobs::Landscape: std::panic::UnwindSafe {}
fn jobs_Landscape_196() where quadrel_io::jobs::Landscape: std::panic::RefUnwindSafe {}
fn jobs_Landscape_197() where quadrel_io::jobs::Landscape: Clone {}
fn jobs_Landscape_198() where quadrel_io::jobs::Landscape: std::fmt::Debug {}
fn jobs_Landscape_199() where quadrel_io::jobs::Landscape: Default {}
fn jobs_LandscapeLevel(it: quadrel_io::jobs::LandscapeLevel) -> quadrel_io::jobs::LandscapeLevel { match it { quadrel_io::jobs::LandscapeLevel::Class => quadrel_io::jobs::LandscapeLevel::Class, quadrel_io::jobs::LandscapeLevel::Patch => quadrel_io::jobs::LandscapeLevel::Patch, quadrel_io::jobs::LandscapeLevel::Landscape => quadrel_io::jobs::LandscapeLevel::Landscape, other => other } }
const _: () = assert!(quadrel_io::jobs::LandscapeLevel::Class as isize == 0);
const _: () = assert!(quadrel_io::jobs::LandscapeLevel::Patch as isize == 1);
const _: () = assert!(quadrel_io::jobs::LandscapeLevel::Landscape as isize == 2);
fn jobs_LandscapeLevel_200() where quadrel_io::jobs::LandscapeLevel: Send {}
fn jobs_LandscapeLevel_201() where quadrel_io::jobs::LandscapeLevel: Sync {}
fn jobs_LandscapeLevel_202() where quadrel_io::jobs::LandscapeLevel: Unpin {}
fn jobs_LandscapeLevel_203() where quadrel_io::jobs::LandscapeLevel: std::panic::UnwindSafe {}
fn jobs_LandscapeLevel_204() where quadrel_io::jobs::LandscapeLevel: std::panic::RefUnwindSafe {}
fn jobs_LandscapeLevel_205() where quadrel_io::jobs::LandscapeLevel: Clone {}
fn jobs_LandscapeLevel_206() where quadrel_io::jobs::LandscapeLevel: Copy {}
fn jobs_LandscapeLevel_207() where quadrel_io::jobs::LandscapeLevel: std::fmt::Debug {}
fn jobs_LandscapeLevel_208() where quadrel_io::jobs::LandscapeLevel: Default {}
fn jobs_LandscapeLevel_209() where quadrel_io::jobs::LandscapeLevel: PartialEq {}
fn jobs_LandscapeLevel_210() where quadrel_io::jobs::LandscapeLevel: Eq {}
fn jobs_Match(it: quadrel_io::jobs::Match) -> quadrel_io::jobs::Match  { let _: &f64 = &it.iou;let _: &bool = &it.scores; it }
fn jobs_Match_run<'this>(p0: &'this quadrel_io::jobs::Match, p1: [& dyn quadrel_io::RasterSource; 2], p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Scores, quadrel_io::Error>  { quadrel_io::jobs::Match::run(p0, p1, p2, p3) }
fn jobs_Match_211() where quadrel_io::jobs::Match: Send {}
fn jobs_Match_212() where quadrel_io::jobs::Match: Sync {}
fn jobs_Match_213() where quadrel_io::jobs::Match: Unpin {}
fn jobs_Match_214() where quadrel_io::jobs::Match: std::panic::UnwindSafe {}
fn jobs_Match_215() where quadrel_io::jobs::Match: std::panic::RefUnwindSafe {}
fn jobs_Match_216() where quadrel_io::jobs::Match: Clone {}
fn jobs_Match_217() where quadrel_io::jobs::Match: std::fmt::Debug {}
fn jobs_Match_218() where quadrel_io::jobs::Match: Default {}
fn jobs_Scores(it: quadrel_io::jobs::Scores) -> quadrel_io::jobs::Scores  { let _: &u64 = &it.matched;let _: &u64 = &it.missed;let _: &u64 = &it.extra; it }
fn jobs_Scores_precision(p0: quadrel_io::jobs::Scores) -> f64  { quadrel_io::jobs::Scores::precision(p0) }
fn jobs_Scores_recall(p0: quadrel_io::jobs::Scores) -> f64  { quadrel_io::jobs::Scores::recall(p0) }
fn jobs_Scores_f1(p0: quadrel_io::jobs::Scores) -> f64  { quadrel_io::jobs::Scores::f1(p0) }
fn jobs_Scores_mean_iou(p0: quadrel_io::jobs::Scores) -> f64  { quadrel_io::jobs::Scores::mean_iou(p0) }
fn jobs_Scores_panoptic_quality(p0: quadrel_io::jobs::Scores) -> f64  { quadrel_io::jobs::Scores::panoptic_quality(p0) }
fn jobs_Scores_219() where quadrel_io::jobs::Scores: Send {}
fn jobs_Scores_220() where quadrel_io::jobs::Scores: Sync {}
fn jobs_Scores_221() where quadrel_io::jobs::Scores: Unpin {}
fn jobs_Scores_222() where quadrel_io::jobs::Scores: std::panic::UnwindSafe {}
fn jobs_Scores_223() where quadrel_io::jobs::Scores: std::panic::RefUnwindSafe {}
fn jobs_Scores_224() where quadrel_io::jobs::Scores: Clone {}
fn jobs_Scores_225() where quadrel_io::jobs::Scores: Copy {}
fn jobs_Scores_226() where quadrel_io::jobs::Scores: std::fmt::Debug {}
fn jobs_Scores_227() where quadrel_io::jobs::Scores: Default {}
fn jobs_Scores_228() where quadrel_io::jobs::Scores: PartialEq {}
fn jobs_Scores_229() where quadrel_io::jobs::Scores: std::ops::AddAssign {}
fn jobs_Measure(it: quadrel_io::jobs::Measure) -> quadrel_io::jobs::Measure  { let _: &quadrel::Connectivity = &it.connectivity; it }
fn jobs_Measure_columns(p0: bool) -> Vec<quadrel_io::jobs::Column>  { quadrel_io::jobs::Measure::columns(p0) }
fn jobs_Measure_run<'this>(p0: &'this quadrel_io::jobs::Measure, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<usize, quadrel_io::Error>  { quadrel_io::jobs::Measure::run(p0, p1, p2, p3) }
fn jobs_Measure_run_on_part<'this>(p0: &'this quadrel_io::jobs::Measure, p1: quadrel_io::jobs::Part<'_>, p2: & quadrel_io::Raster, p3: & mut impl quadrel_io::jobs::TableSink, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Remainder, quadrel_io::Error>  { quadrel_io::jobs::Measure::run_on_part(p0, p1, p2, p3, p4) }
fn jobs_Measure_230() where quadrel_io::jobs::Measure: Send {}
fn jobs_Measure_231() where quadrel_io::jobs::Measure: Sync {}
fn jobs_Measure_232() where quadrel_io::jobs::Measure: Unpin {}
fn jobs_Measure_233() where quadrel_io::jobs::Measure: std::panic::UnwindSafe {}
fn jobs_Measure_234() where quadrel_io::jobs::Measure: std::panic::RefUnwindSafe {}
fn jobs_Measure_235() where quadrel_io::jobs::Measure: Clone {}
fn jobs_Measure_236() where quadrel_io::jobs::Measure: std::fmt::Debug {}
fn jobs_Measure_237() where quadrel_io::jobs::Measure: Default {}
fn jobs_Nearest(it: quadrel_io::jobs::Nearest) -> quadrel_io::jobs::Nearest  { let _: &quadrel_io::jobs::Search = &it.search;let _: &quadrel_io::jobs::Coordinates = &it.coordinates;let _: &Option<[String; 2]> = &it.target_xy; it }
fn jobs_Nearest_run<'this>(p0: &'this quadrel_io::jobs::Nearest, p1: & dyn quadrel_io::RasterSource, p2: & std::path::Path, p3: & mut impl quadrel_io::jobs::TableSink, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::PointCounts, quadrel_io::Error>  { quadrel_io::jobs::Nearest::run(p0, p1, p2, p3, p4) }
fn jobs_Nearest_run_on_points<'this>(p0: &'this quadrel_io::jobs::Nearest, p1: & std::path::Path, p2: & std::path::Path, p3: & mut impl quadrel_io::jobs::TableSink, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::PointCounts, quadrel_io::Error>  { quadrel_io::jobs::Nearest::run_on_points(p0, p1, p2, p3, p4) }
fn jobs_Nearest_238() where quadrel_io::jobs::Nearest: Send {}
fn jobs_Nearest_239() where quadrel_io::jobs::Nearest: Sync {}
fn jobs_Nearest_240() where quadrel_io::jobs::Nearest: Unpin {}
fn jobs_Nearest_241() where quadrel_io::jobs::Nearest: std::panic::UnwindSafe {}
fn jobs_Nearest_242() where quadrel_io::jobs::Nearest: std::panic::RefUnwindSafe {}
fn jobs_Nearest_243() where quadrel_io::jobs::Nearest: Clone {}
fn jobs_Nearest_244() where quadrel_io::jobs::Nearest: std::fmt::Debug {}
fn jobs_Nearest_245() where quadrel_io::jobs::Nearest: Default {}
fn jobs_NeighborKind(it: quadrel_io::jobs::NeighborKind) -> quadrel_io::jobs::NeighborKind { match it { quadrel_io::jobs::NeighborKind::All => quadrel_io::jobs::NeighborKind::All, quadrel_io::jobs::NeighborKind::AtLeast => quadrel_io::jobs::NeighborKind::AtLeast, quadrel_io::jobs::NeighborKind::Equal => quadrel_io::jobs::NeighborKind::Equal, other => other } }
const _: () = assert!(quadrel_io::jobs::NeighborKind::All as isize == 0);
const _: () = assert!(quadrel_io::jobs::NeighborKind::AtLeast as isize == 1);
const _: () = assert!(quadrel_io::jobs::NeighborKind::Equal as isize == 2);
fn jobs_NeighborKind_246() where quadrel_io::jobs::NeighborKind: Send {}
fn jobs_NeighborKind_247() where quadrel_io::jobs::NeighborKind: Sync {}
fn jobs_NeighborKind_248() where quadrel_io::jobs::NeighborKind: Unpin {}
fn jobs_NeighborKind_249() where quadrel_io::jobs::NeighborKind: std::panic::UnwindSafe {}
fn jobs_NeighborKind_250() where quadrel_io::jobs::NeighborKind: std::panic::RefUnwindSafe {}
fn jobs_NeighborKind_251() where quadrel_io::jobs::NeighborKind: Clone {}
fn jobs_NeighborKind_252() where quadrel_io::jobs::NeighborKind: Copy {}
fn jobs_NeighborKind_253() where quadrel_io::jobs::NeighborKind: std::fmt::Debug {}
fn jobs_NeighborKind_254() where quadrel_io::jobs::NeighborKind: Default {}
fn jobs_NeighborKind_255() where quadrel_io::jobs::NeighborKind: PartialEq {}
fn jobs_NeighborKind_256() where quadrel_io::jobs::NeighborKind: Eq {}
fn jobs_Neighborhood(it: quadrel_io::jobs::Neighborhood) -> quadrel_io::jobs::Neighborhood  { let _: &quadrel::Block = &it.leaf;let _: &bool = &it.is_black;let _: &usize = &it.neighbors; it }
fn jobs_Neighborhood_257() where quadrel_io::jobs::Neighborhood: Send {}
fn jobs_Neighborhood_258() where quadrel_io::jobs::Neighborhood: Sync {}
fn jobs_Neighborhood_259() where quadrel_io::jobs::Neighborhood: Unpin {}
fn jobs_Neighborhood_260() where quadrel_io::jobs::Neighborhood: std::panic::UnwindSafe {}
fn jobs_Neighborhood_261() where quadrel_io::jobs::Neighborhood: std::panic::RefUnwindSafe {}
fn jobs_Neighborhood_262() where quadrel_io::jobs::Neighborhood: Clone {}
fn jobs_Neighborhood_263() where quadrel_io::jobs::Neighborhood: Copy {}
fn jobs_Neighborhood_264() where quadrel_io::jobs::Neighborhood: std::fmt::Debug {}
fn jobs_Neighborhood_265() where quadrel_io::jobs::Neighborhood: PartialEq {}
fn jobs_Neighborhood_266() where quadrel_io::jobs::Neighborhood: Eq {}
fn jobs_Neighbors(it: quadrel_io::jobs::Neighbors) -> quadrel_io::jobs::Neighbors  { let _: &[u32; 2] = &it.at;let _: &Option<quadrel::Direction> = &it.direction;let _: &quadrel_io::jobs::NeighborKind = &it.kind;let _: &Option<quadrel::Links> = &it.links;let _: &bool = &it.values;let _: &bool = &it.with_color; it }
fn jobs_Neighbors_run<'this>(p0: &'this quadrel_io::jobs::Neighbors, p1: & dyn quadrel_io::RasterSource, p2: & mut impl quadrel_io::jobs::TableSink, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Neighborhood, quadrel_io::Error>  { quadrel_io::jobs::Neighbors::run(p0, p1, p2, p3) }
fn jobs_Neighbors_267() where quadrel_io::jobs::Neighbors: Send {}
fn jobs_Neighbors_268() where quadrel_io::jobs::Neighbors: Sync {}
fn jobs_Neighbors_269() where quadrel_io::jobs::Neighbors: Unpin {}
fn jobs_Neighbors_270() where quadrel_io::jobs::Neighbors: std::panic::UnwindSafe {}
fn jobs_Neighbors_271() where quadrel_io::jobs::Neighbors: std::panic::RefUnwindSafe {}
fn jobs_Neighbors_272() where quadrel_io::jobs::Neighbors: Clone {}
fn jobs_Neighbors_273() where quadrel_io::jobs::Neighbors: std::fmt::Debug {}
fn jobs_Neighbors_274() where quadrel_io::jobs::Neighbors: Default {}
fn jobs_Part<'a>(it: quadrel_io::jobs::Part<'a>) -> quadrel_io::jobs::Part<'a> { match it { quadrel_io::jobs::Part::Tile(field_0, field_1) => { let _: &&'a quadrel::LabelMap = &field_0;let _: &[u32; 2] = &field_1; quadrel_io::jobs::Part::Tile(field_0, field_1) }, quadrel_io::jobs::Part::Join(field_0) => { let _: &[&'a [u8]; 2] = &field_0; quadrel_io::jobs::Part::Join(field_0) }, other => other } }
fn jobs_Part_275<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_276<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_277<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_278<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_279<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_280<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_281<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Part_282<'a>(_: quadrel_io::jobs::Part<'a>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Part<'a>>(); }
fn jobs_Remainder(it: quadrel_io::jobs::Remainder) -> quadrel_io::jobs::Remainder  { let _: &Vec<u8> = &it.frontier;let _: &Vec<u8> = &it.tile;let _: &Vec<u8> = &it.answers; it }
fn jobs_Remainder_283() where quadrel_io::jobs::Remainder: Send {}
fn jobs_Remainder_284() where quadrel_io::jobs::Remainder: Sync {}
fn jobs_Remainder_285() where quadrel_io::jobs::Remainder: Unpin {}
fn jobs_Remainder_286() where quadrel_io::jobs::Remainder: std::panic::UnwindSafe {}
fn jobs_Remainder_287() where quadrel_io::jobs::Remainder: std::panic::RefUnwindSafe {}
fn jobs_Remainder_288() where quadrel_io::jobs::Remainder: Clone {}
fn jobs_Remainder_289() where quadrel_io::jobs::Remainder: std::fmt::Debug {}
fn jobs_Remainder_290() where quadrel_io::jobs::Remainder: Default {}
fn jobs_resolve_tile(p0: & [u8], p1: [u32; 2], p2: & [& [u8]]) -> Result<quadrel::LabelMap, quadrel_io::Error>  { quadrel_io::jobs::resolve_tile(p0, p1, p2) }
fn jobs_Coordinates(it: quadrel_io::jobs::Coordinates) -> quadrel_io::jobs::Coordinates  { let _: &bool = &it.pixel;let _: &Option<[String; 2]> = &it.xy;let _: &Option<quadrel_io::Crs> = &it.crs; it }
fn jobs_Coordinates_291() where quadrel_io::jobs::Coordinates: Send {}
fn jobs_Coordinates_292() where quadrel_io::jobs::Coordinates: Sync {}
fn jobs_Coordinates_293() where quadrel_io::jobs::Coordinates: Unpin {}
fn jobs_Coordinates_294() where quadrel_io::jobs::Coordinates: std::panic::UnwindSafe {}
fn jobs_Coordinates_295() where quadrel_io::jobs::Coordinates: std::panic::RefUnwindSafe {}
fn jobs_Coordinates_296() where quadrel_io::jobs::Coordinates: Clone {}
fn jobs_Coordinates_297() where quadrel_io::jobs::Coordinates: std::fmt::Debug {}
fn jobs_Coordinates_298() where quadrel_io::jobs::Coordinates: Default {}
fn jobs_PointCounts(it: quadrel_io::jobs::PointCounts) -> quadrel_io::jobs::PointCounts  { let _: &usize = &it.points;let _: &usize = &it.found; it }
fn jobs_PointCounts_299() where quadrel_io::jobs::PointCounts: Send {}
fn jobs_PointCounts_300() where quadrel_io::jobs::PointCounts: Sync {}
fn jobs_PointCounts_301() where quadrel_io::jobs::PointCounts: Unpin {}
fn jobs_PointCounts_302() where quadrel_io::jobs::PointCounts: std::panic::UnwindSafe {}
fn jobs_PointCounts_303() where quadrel_io::jobs::PointCounts: std::panic::RefUnwindSafe {}
fn jobs_PointCounts_304() where quadrel_io::jobs::PointCounts: Clone {}
fn jobs_PointCounts_305() where quadrel_io::jobs::PointCounts: Copy {}
fn jobs_PointCounts_306() where quadrel_io::jobs::PointCounts: std::fmt::Debug {}
fn jobs_PointCounts_307() where quadrel_io::jobs::PointCounts: Default {}
fn jobs_PointCounts_308() where quadrel_io::jobs::PointCounts: PartialEq {}
fn jobs_PointCounts_309() where quadrel_io::jobs::PointCounts: Eq {}
fn jobs_Polygonize(it: quadrel_io::jobs::Polygonize) -> quadrel_io::jobs::Polygonize  { let _: &quadrel_io::jobs::By = &it.by;let _: &quadrel::Connectivity = &it.connectivity;let _: &Option<u64> = &it.sieve;let _: &u64 = &it.min_area;let _: &bool = &it.smooth;let _: &f64 = &it.simplify;let _: &Option<u64> = &it.max_vertices;let _: &Option<String> = &it.layer;let _: &String = &it.field;let _: &bool = &it.to_wgs84;let _: &Option<Vec<String>> = &it.columns;let _: &Option<quadrel_io::VectorFormat> = &it.format;let _: &Option<quadrel::Value> = &it.category;let _: &bool = &it.style;let _: &Option<std::ops::RangeInclusive<u8>> = &it.zoom; it }
fn jobs_Polygonize_run<'this>(p0: &'this quadrel_io::jobs::Polygonize, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::jobs::Destination<'_>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Polygonized, quadrel_io::Error>  { quadrel_io::jobs::Polygonize::run(p0, p1, p2, p3) }
fn jobs_Polygonize_trace<'this>(p0: &'this quadrel_io::jobs::Polygonize, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel::Polygons, quadrel_io::Error>  { quadrel_io::jobs::Polygonize::trace(p0, p1, p2) }
fn jobs_Polygonize_write<'this>(p0: &'this quadrel_io::jobs::Polygonize, p1: & quadrel::Polygons, p2: & dyn quadrel_io::RasterSource, p3: quadrel_io::jobs::Destination<'_>, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Polygonized, quadrel_io::Error>  { quadrel_io::jobs::Polygonize::write(p0, p1, p2, p3, p4) }
fn jobs_Polygonize_collect<'this>(p0: &'this quadrel_io::jobs::Polygonize, p1: & quadrel::Polygons, p2: & dyn quadrel_io::RasterSource, p3: & quadrel_io::jobs::Context<'_>) -> Result<Vec<quadrel_io::Columns>, quadrel_io::Error>  { quadrel_io::jobs::Polygonize::collect(p0, p1, p2, p3) }
fn jobs_Polygonize_run_on_part<'this>(p0: &'this quadrel_io::jobs::Polygonize, p1: quadrel_io::jobs::Part<'_>, p2: & quadrel_io::Raster, p3: quadrel_io::Output, p4: & quadrel_io::jobs::Context<'_>) -> Result<(quadrel_io::jobs::Polygonized, quadrel_io::jobs::Remainder, ), quadrel_io::Error>  { quadrel_io::jobs::Polygonize::run_on_part(p0, p1, p2, p3, p4) }
fn jobs_Polygonize_310() where quadrel_io::jobs::Polygonize: Send {}
fn jobs_Polygonize_311() where quadrel_io::jobs::Polygonize: Sync {}
fn jobs_Polygonize_312() where quadrel_io::jobs::Polygonize: Unpin {}
fn jobs_Polygonize_313() where quadrel_io::jobs::Polygonize: std::panic::UnwindSafe {}
fn jobs_Polygonize_314() where quadrel_io::jobs::Polygonize: std::panic::RefUnwindSafe {}
fn jobs_Polygonize_315() where quadrel_io::jobs::Polygonize: Clone {}
fn jobs_Polygonize_316() where quadrel_io::jobs::Polygonize: std::fmt::Debug {}
fn jobs_Polygonize_317() where quadrel_io::jobs::Polygonize: Default {}
fn jobs_Polygonized(it: quadrel_io::jobs::Polygonized) -> quadrel_io::jobs::Polygonized  { let _: &quadrel_io::jobs::ComponentCounts = &it.counts;let _: &bool = &it.is_multi;let _: &Option<quadrel_io::Crs> = &it.crs;let _: &Option<quadrel_io::jobs::VectorTiles> = &it.vector_tiles; it }
fn jobs_Polygonized_318() where quadrel_io::jobs::Polygonized: Send {}
fn jobs_Polygonized_319() where quadrel_io::jobs::Polygonized: Sync {}
fn jobs_Polygonized_320() where quadrel_io::jobs::Polygonized: Unpin {}
fn jobs_Polygonized_321() where quadrel_io::jobs::Polygonized: std::panic::UnwindSafe {}
fn jobs_Polygonized_322() where quadrel_io::jobs::Polygonized: std::panic::RefUnwindSafe {}
fn jobs_Polygonized_323() where quadrel_io::jobs::Polygonized: Clone {}
fn jobs_Polygonized_324() where quadrel_io::jobs::Polygonized: std::fmt::Debug {}
fn jobs_Rasterize(it: quadrel_io::jobs::Rasterize) -> quadrel_io::jobs::Rasterize  { let _: &Option<String> = &it.field;let _: &Option<std::path::PathBuf> = &it.classes; it }
fn jobs_Rasterize_run<'this>(p0: &'this quadrel_io::jobs::Rasterize, p1: & std::path::Path, p2: & quadrel_io::jobs::Template<'_>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::Rasterize::run(p0, p1, p2, p3) }
fn jobs_Rasterize_paint<'this>(p0: &'this quadrel_io::jobs::Rasterize, p1: quadrel_io::PolygonFile, p2: & quadrel_io::jobs::Template<'_>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::jobs::Rasterize::paint(p0, p1, p2, p3) }
fn jobs_Rasterize_325() where quadrel_io::jobs::Rasterize: Send {}
fn jobs_Rasterize_326() where quadrel_io::jobs::Rasterize: Sync {}
fn jobs_Rasterize_327() where quadrel_io::jobs::Rasterize: Unpin {}
fn jobs_Rasterize_328() where quadrel_io::jobs::Rasterize: std::panic::UnwindSafe {}
fn jobs_Rasterize_329() where quadrel_io::jobs::Rasterize: std::panic::RefUnwindSafe {}
fn jobs_Rasterize_330() where quadrel_io::jobs::Rasterize: Clone {}
fn jobs_Rasterize_331() where quadrel_io::jobs::Rasterize: std::fmt::Debug {}
fn jobs_Rasterize_332() where quadrel_io::jobs::Rasterize: Default {}
fn jobs_AreaChange(it: quadrel_io::jobs::AreaChange) -> quadrel_io::jobs::AreaChange  { let _: &Option<u64> = &it.before;let _: &u64 = &it.after; it }
fn jobs_AreaChange_333() where quadrel_io::jobs::AreaChange: Send {}
fn jobs_AreaChange_334() where quadrel_io::jobs::AreaChange: Sync {}
fn jobs_AreaChange_335() where quadrel_io::jobs::AreaChange: Unpin {}
fn jobs_AreaChange_336() where quadrel_io::jobs::AreaChange: std::panic::UnwindSafe {}
fn jobs_AreaChange_337() where quadrel_io::jobs::AreaChange: std::panic::RefUnwindSafe {}
fn jobs_AreaChange_338() where quadrel_io::jobs::AreaChange: Clone {}
fn jobs_AreaChange_339() where quadrel_io::jobs::AreaChange: Copy {}
fn jobs_AreaChange_340() where quadrel_io::jobs::AreaChange: std::fmt::Debug {}
fn jobs_AreaChange_341() where quadrel_io::jobs::AreaChange: PartialEq {}
fn jobs_AreaChange_342() where quadrel_io::jobs::AreaChange: Eq {}
fn jobs_Combine(it: quadrel_io::jobs::Combine) -> quadrel_io::jobs::Combine { match it { quadrel_io::jobs::Combine::Union => quadrel_io::jobs::Combine::Union, quadrel_io::jobs::Combine::Intersect => quadrel_io::jobs::Combine::Intersect, quadrel_io::jobs::Combine::Xor => quadrel_io::jobs::Combine::Xor, quadrel_io::jobs::Combine::Subtract => quadrel_io::jobs::Combine::Subtract, other => other } }
const _: () = assert!(quadrel_io::jobs::Combine::Union as isize == 0);
const _: () = assert!(quadrel_io::jobs::Combine::Intersect as isize == 1);
const _: () = assert!(quadrel_io::jobs::Combine::Xor as isize == 2);
const _: () = assert!(quadrel_io::jobs::Combine::Subtract as isize == 3);
fn jobs_Combine_run<S>(p0: quadrel_io::jobs::Combine, p1: & dyn quadrel_io::RasterSource, p2: impl IntoIterator<Item = Result<S, quadrel_io::Error>>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::NewRegion, quadrel_io::Error> where S: quadrel_io::RasterSource { quadrel_io::jobs::Combine::run(p0, p1, p2, p3) }
fn jobs_Combine_write<S>(p0: quadrel_io::jobs::Combine, p1: & dyn quadrel_io::RasterSource, p2: impl ExactSizeIterator<Item = Result<S, quadrel_io::Error>> + Clone, p3: quadrel_io::Output, p4: & mut quadrel_io::Staged, p5: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::AreaChange, quadrel_io::Error> where S: quadrel_io::RasterSource { quadrel_io::jobs::Combine::write(p0, p1, p2, p3, p4, p5) }
fn jobs_Combine_343() where quadrel_io::jobs::Combine: Send {}
fn jobs_Combine_344() where quadrel_io::jobs::Combine: Sync {}
fn jobs_Combine_345() where quadrel_io::jobs::Combine: Unpin {}
fn jobs_Combine_346() where quadrel_io::jobs::Combine: std::panic::UnwindSafe {}
fn jobs_Combine_347() where quadrel_io::jobs::Combine: std::panic::RefUnwindSafe {}
fn jobs_Combine_348() where quadrel_io::jobs::Combine: Clone {}
fn jobs_Combine_349() where quadrel_io::jobs::Combine: Copy {}
fn jobs_Combine_350() where quadrel_io::jobs::Combine: std::fmt::Debug {}
fn jobs_Combine_351() where quadrel_io::jobs::Combine: PartialEq {}
fn jobs_Combine_352() where quadrel_io::jobs::Combine: Eq {}
fn jobs_Invert(it: quadrel_io::jobs::Invert) -> quadrel_io::jobs::Invert  {  it }
fn jobs_Invert_run<'this>(p0: &'this quadrel_io::jobs::Invert, p1: & dyn quadrel_io::RasterSource, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::NewRegion, quadrel_io::Error>  { quadrel_io::jobs::Invert::run(p0, p1, p2) }
fn jobs_Invert_write<'this>(p0: &'this quadrel_io::jobs::Invert, p1: & dyn quadrel_io::RasterSource, p2: quadrel_io::Output, p3: & mut quadrel_io::Staged, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::AreaChange, quadrel_io::Error>  { quadrel_io::jobs::Invert::write(p0, p1, p2, p3, p4) }
fn jobs_Invert_353() where quadrel_io::jobs::Invert: Send {}
fn jobs_Invert_354() where quadrel_io::jobs::Invert: Sync {}
fn jobs_Invert_355() where quadrel_io::jobs::Invert: Unpin {}
fn jobs_Invert_356() where quadrel_io::jobs::Invert: std::panic::UnwindSafe {}
fn jobs_Invert_357() where quadrel_io::jobs::Invert: std::panic::RefUnwindSafe {}
fn jobs_Invert_358() where quadrel_io::jobs::Invert: Clone {}
fn jobs_Invert_359() where quadrel_io::jobs::Invert: std::fmt::Debug {}
fn jobs_Invert_360() where quadrel_io::jobs::Invert: Default {}
fn jobs_NewRegion(it: quadrel_io::jobs::NewRegion) -> quadrel_io::jobs::NewRegion  { let _: &quadrel::Region = &it.region;let _: &quadrel_io::Georef = &it.georef;let _: &Option<u64> = &it.area_before; it }
fn jobs_NewRegion_write(p0: quadrel_io::jobs::NewRegion, p1: quadrel_io::Output, p2: & mut quadrel_io::Staged, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::AreaChange, quadrel_io::Error>  { quadrel_io::jobs::NewRegion::write(p0, p1, p2, p3) }
fn jobs_NewRegion_361() where quadrel_io::jobs::NewRegion: Send {}
fn jobs_NewRegion_362() where quadrel_io::jobs::NewRegion: Sync {}
fn jobs_NewRegion_363() where quadrel_io::jobs::NewRegion: Unpin {}
fn jobs_NewRegion_364() where quadrel_io::jobs::NewRegion: std::panic::UnwindSafe {}
fn jobs_NewRegion_365() where quadrel_io::jobs::NewRegion: std::panic::RefUnwindSafe {}
fn jobs_NewRegion_366() where quadrel_io::jobs::NewRegion: Clone {}
fn jobs_NewRegion_367() where quadrel_io::jobs::NewRegion: std::fmt::Debug {}
fn jobs_Render(it: quadrel_io::jobs::Render) -> quadrel_io::jobs::Render  { let _: &quadrel_io::Picture = &it.picture; it }
fn jobs_Render_run<'this>(p0: &'this quadrel_io::jobs::Render, p1: & quadrel_io::RasterFile<'_>, p2: quadrel_io::jobs::Destination<'_>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Rendered, quadrel_io::Error>  { quadrel_io::jobs::Render::run(p0, p1, p2, p3) }
fn jobs_Render_run_on_raster<'this>(p0: &'this quadrel_io::jobs::Render, p1: & quadrel_io::Raster, p2: quadrel_io::jobs::Destination<'_>, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Rendered, quadrel_io::Error>  { quadrel_io::jobs::Render::run_on_raster(p0, p1, p2, p3) }
fn jobs_Render_368() where quadrel_io::jobs::Render: Send {}
fn jobs_Render_369() where quadrel_io::jobs::Render: Sync {}
fn jobs_Render_370() where quadrel_io::jobs::Render: Unpin {}
fn jobs_Render_371() where quadrel_io::jobs::Render: std::panic::UnwindSafe {}
fn jobs_Render_372() where quadrel_io::jobs::Render: std::panic::RefUnwindSafe {}
fn jobs_Render_373() where quadrel_io::jobs::Render: Clone {}
fn jobs_Render_374() where quadrel_io::jobs::Render: std::fmt::Debug {}
fn jobs_Render_375() where quadrel_io::jobs::Render: Default {}
fn jobs_Rendered(it: quadrel_io::jobs::Rendered) -> quadrel_io::jobs::Rendered  { let _: &[u32; 2] = &it.size;let _: &Option<[quadrel_io::Number; 2]> = &it.range; it }
fn jobs_Rendered_376() where quadrel_io::jobs::Rendered: Send {}
fn jobs_Rendered_377() where quadrel_io::jobs::Rendered: Sync {}
fn jobs_Rendered_378() where quadrel_io::jobs::Rendered: Unpin {}
fn jobs_Rendered_379() where quadrel_io::jobs::Rendered: std::panic::UnwindSafe {}
fn jobs_Rendered_380() where quadrel_io::jobs::Rendered: std::panic::RefUnwindSafe {}
fn jobs_Rendered_381() where quadrel_io::jobs::Rendered: Clone {}
fn jobs_Rendered_382() where quadrel_io::jobs::Rendered: Copy {}
fn jobs_Rendered_383() where quadrel_io::jobs::Rendered: std::fmt::Debug {}
fn jobs_Rendered_384() where quadrel_io::jobs::Rendered: PartialEq {}
fn jobs_RunLengths(it: quadrel_io::jobs::RunLengths) -> quadrel_io::jobs::RunLengths { match it { quadrel_io::jobs::RunLengths::Plain(field_0) => { let _: &Vec<u64> = &field_0; quadrel_io::jobs::RunLengths::Plain(field_0) }, quadrel_io::jobs::RunLengths::Packed(field_0) => { let _: &String = &field_0; quadrel_io::jobs::RunLengths::Packed(field_0) } } }
fn jobs_RunLengths_of(p0: & dyn quadrel_io::RasterSource, p1: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::RunLengths, quadrel_io::Error>  { quadrel_io::jobs::RunLengths::of(p0, p1) }
fn jobs_RunLengths_packed(p0: quadrel_io::jobs::RunLengths) -> quadrel_io::jobs::RunLengths  { quadrel_io::jobs::RunLengths::packed(p0) }
fn jobs_RunLengths_into_region(p0: quadrel_io::jobs::RunLengths, p1: quadrel::Frame, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel::Region, quadrel_io::Error>  { quadrel_io::jobs::RunLengths::into_region(p0, p1, p2) }
fn jobs_RunLengths_385() where quadrel_io::jobs::RunLengths: Send {}
fn jobs_RunLengths_386() where quadrel_io::jobs::RunLengths: Sync {}
fn jobs_RunLengths_387() where quadrel_io::jobs::RunLengths: Unpin {}
fn jobs_RunLengths_388() where quadrel_io::jobs::RunLengths: std::panic::UnwindSafe {}
fn jobs_RunLengths_389() where quadrel_io::jobs::RunLengths: std::panic::RefUnwindSafe {}
fn jobs_RunLengths_390() where quadrel_io::jobs::RunLengths: Clone {}
fn jobs_RunLengths_391() where quadrel_io::jobs::RunLengths: std::fmt::Debug {}
fn jobs_RunLengths_392() where quadrel_io::jobs::RunLengths: PartialEq {}
fn jobs_RunLengths_393() where quadrel_io::jobs::RunLengths: Eq {}
fn jobs_Sample(it: quadrel_io::jobs::Sample) -> quadrel_io::jobs::Sample  { let _: &quadrel_io::jobs::Coordinates = &it.coordinates; it }
fn jobs_Sample_run<'this>(p0: &'this quadrel_io::jobs::Sample, p1: & quadrel_io::RasterFile<'_>, p2: & std::path::Path, p3: & mut impl quadrel_io::jobs::TableSink, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::PointCounts, quadrel_io::Error>  { quadrel_io::jobs::Sample::run(p0, p1, p2, p3, p4) }
fn jobs_Sample_sampler<'this, 'a>(p0: &'this quadrel_io::jobs::Sample, p1: &'a quadrel::LabelMap, p2: & quadrel_io::Georef, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Sampler<'a>, quadrel_io::Error>  { quadrel_io::jobs::Sample::sampler(p0, p1, p2, p3) }
fn jobs_Sample_394() where quadrel_io::jobs::Sample: Send {}
fn jobs_Sample_395() where quadrel_io::jobs::Sample: Sync {}
fn jobs_Sample_396() where quadrel_io::jobs::Sample: Unpin {}
fn jobs_Sample_397() where quadrel_io::jobs::Sample: std::panic::UnwindSafe {}
fn jobs_Sample_398() where quadrel_io::jobs::Sample: std::panic::RefUnwindSafe {}
fn jobs_Sample_399() where quadrel_io::jobs::Sample: Clone {}
fn jobs_Sample_400() where quadrel_io::jobs::Sample: std::fmt::Debug {}
fn jobs_Sample_401() where quadrel_io::jobs::Sample: Default {}
fn jobs_Sampler<'a>(it: quadrel_io::jobs::Sampler<'a>) -> quadrel_io::jobs::Sampler<'a>  {  it }
fn jobs_Sampler_value_at<'this>(p0: &'this quadrel_io::jobs::Sampler<'_>, p1: [f64; 2]) -> Option<quadrel::Value>  { quadrel_io::jobs::Sampler::value_at(p0, p1) }
fn jobs_Sampler_402<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sampler_403<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sampler_404<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sampler_405<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sampler_406<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sampler_407<'a>(_: quadrel_io::jobs::Sampler<'a>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Sampler<'a>>(); }
fn jobs_Sieve(it: quadrel_io::jobs::Sieve) -> quadrel_io::jobs::Sieve  { let _: &u64 = &it.min_area;let _: &quadrel::SieveRule = &it.rule;let _: &quadrel::Connectivity = &it.connectivity;let _: &bool = &it.with_background; it }
fn jobs_Sieve_run<'this>(p0: &'this quadrel_io::jobs::Sieve, p1: & dyn quadrel_io::RasterSource, p2: impl Fn(quadrel::Value) -> bool, p3: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Sieved, quadrel_io::Error>  { quadrel_io::jobs::Sieve::run(p0, p1, p2, p3) }
fn jobs_Sieve_write<'this>(p0: &'this quadrel_io::jobs::Sieve, p1: & dyn quadrel_io::RasterSource, p2: impl Fn(quadrel::Value) -> bool + Sync, p3: quadrel_io::Output, p4: & mut quadrel_io::Staged, p5: & quadrel_io::jobs::Context<'_>) -> Result<Option<u64>, quadrel_io::Error>  { quadrel_io::jobs::Sieve::write(p0, p1, p2, p3, p4, p5) }
fn jobs_Sieve_run_on_part<'this>(p0: &'this quadrel_io::jobs::Sieve, p1: quadrel_io::jobs::Part<'_>, p2: & quadrel_io::Raster, p3: impl Fn(quadrel::Value) -> bool, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Remainder, quadrel_io::Error>  { quadrel_io::jobs::Sieve::run_on_part(p0, p1, p2, p3, p4) }
fn jobs_Sieve_408() where quadrel_io::jobs::Sieve: Send {}
fn jobs_Sieve_409() where quadrel_io::jobs::Sieve: Sync {}
fn jobs_Sieve_410() where quadrel_io::jobs::Sieve: Unpin {}
fn jobs_Sieve_411() where quadrel_io::jobs::Sieve: std::panic::UnwindSafe {}
fn jobs_Sieve_412() where quadrel_io::jobs::Sieve: std::panic::RefUnwindSafe {}
fn jobs_Sieve_413() where quadrel_io::jobs::Sieve: Clone {}
fn jobs_Sieve_414() where quadrel_io::jobs::Sieve: std::fmt::Debug {}
fn jobs_Sieve_415() where quadrel_io::jobs::Sieve: Default {}
fn jobs_Sieved(it: quadrel_io::jobs::Sieved) -> quadrel_io::jobs::Sieved  { let _: &quadrel_io::Raster = &it.raster;let _: &Option<u64> = &it.changed; it }
fn jobs_Sieved_416() where quadrel_io::jobs::Sieved: Send {}
fn jobs_Sieved_417() where quadrel_io::jobs::Sieved: Sync {}
fn jobs_Sieved_418() where quadrel_io::jobs::Sieved: Unpin {}
fn jobs_Sieved_419() where quadrel_io::jobs::Sieved: std::panic::UnwindSafe {}
fn jobs_Sieved_420() where quadrel_io::jobs::Sieved: std::panic::RefUnwindSafe {}
fn jobs_Sieved_421() where quadrel_io::jobs::Sieved: Clone {}
fn jobs_Sieved_422() where quadrel_io::jobs::Sieved: std::fmt::Debug {}
fn jobs_Search(it: quadrel_io::jobs::Search) -> quadrel_io::jobs::Search  { let _: &u64 = &it.k;let _: &Option<f64> = &it.max_distance; it }
fn jobs_Search_423() where quadrel_io::jobs::Search: Send {}
fn jobs_Search_424() where quadrel_io::jobs::Search: Sync {}
fn jobs_Search_425() where quadrel_io::jobs::Search: Unpin {}
fn jobs_Search_426() where quadrel_io::jobs::Search: std::panic::UnwindSafe {}
fn jobs_Search_427() where quadrel_io::jobs::Search: std::panic::RefUnwindSafe {}
fn jobs_Search_428() where quadrel_io::jobs::Search: Clone {}
fn jobs_Search_429() where quadrel_io::jobs::Search: std::fmt::Debug {}
fn jobs_Search_430() where quadrel_io::jobs::Search: Default {}
fn jobs_Targets(it: quadrel_io::jobs::Targets) -> quadrel_io::jobs::Targets  {  it }
fn jobs_Targets_of_pixels(p0: & dyn quadrel_io::RasterSource, p1: bool, p2: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::Targets, quadrel_io::Error>  { quadrel_io::jobs::Targets::of_pixels(p0, p1, p2) }
fn jobs_Targets_of_points(p0: & [[f64; 2]], p1: Option<quadrel_io::Crs>) -> Result<quadrel_io::jobs::Targets, quadrel_io::Error>  { quadrel_io::jobs::Targets::of_points(p0, p1) }
fn jobs_Targets_search<'this>(p0: &'this quadrel_io::jobs::Targets, p1: & [[f64; 2]], p2: Option<& quadrel_io::Crs>, p3: & quadrel_io::jobs::Search, p4: & mut impl quadrel_io::jobs::TableSink, p5: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::Targets::search(p0, p1, p2, p3, p4, p5) }
fn jobs_Targets_431() where quadrel_io::jobs::Targets: Send {}
fn jobs_Targets_432() where quadrel_io::jobs::Targets: Sync {}
fn jobs_Targets_433() where quadrel_io::jobs::Targets: Unpin {}
fn jobs_Targets_434() where quadrel_io::jobs::Targets: std::panic::UnwindSafe {}
fn jobs_Targets_435() where quadrel_io::jobs::Targets: std::panic::RefUnwindSafe {}
fn jobs_Targets_436() where quadrel_io::jobs::Targets: std::fmt::Debug {}
fn jobs_Viewer(it: quadrel_io::jobs::Viewer) -> quadrel_io::jobs::Viewer  {  it }
fn jobs_Viewer_bind(p0: u16) -> Result<quadrel_io::jobs::Viewer, quadrel_io::Error>  { quadrel_io::jobs::Viewer::bind(p0) }
fn jobs_Viewer_url<'this>(p0: &'this quadrel_io::jobs::Viewer) -> String  { quadrel_io::jobs::Viewer::url(p0) }
fn jobs_Viewer_check(p0: & dyn quadrel_io::RasterSource, p1: Option<& dyn quadrel_io::RasterSource>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::Viewer::check(p0, p1) }
fn jobs_Viewer_serve<'this>(p0: &'this quadrel_io::jobs::Viewer, p1: & dyn quadrel_io::RasterSource, p2: Option<& dyn quadrel_io::RasterSource>, p3: & quadrel_io::jobs::Context<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::jobs::Viewer::serve(p0, p1, p2, p3) }
fn jobs_Viewer_stop<'this>(p0: &'this quadrel_io::jobs::Viewer)   { quadrel_io::jobs::Viewer::stop(p0) }
fn jobs_Viewer_437() where quadrel_io::jobs::Viewer: Send {}
fn jobs_Viewer_438() where quadrel_io::jobs::Viewer: Sync {}
fn jobs_Viewer_439() where quadrel_io::jobs::Viewer: Unpin {}
fn jobs_Viewer_440() where quadrel_io::jobs::Viewer: std::panic::UnwindSafe {}
fn jobs_Viewer_441() where quadrel_io::jobs::Viewer: std::panic::RefUnwindSafe {}
fn jobs_Viewer_442() where quadrel_io::jobs::Viewer: std::fmt::Debug {}
fn jobs_VectorTiles(it: quadrel_io::jobs::VectorTiles) -> quadrel_io::jobs::VectorTiles  { let _: &usize = &it.tiles;let _: &std::ops::RangeInclusive<u8> = &it.zoom; it }
fn jobs_VectorTiles_443() where quadrel_io::jobs::VectorTiles: Send {}
fn jobs_VectorTiles_444() where quadrel_io::jobs::VectorTiles: Sync {}
fn jobs_VectorTiles_445() where quadrel_io::jobs::VectorTiles: Unpin {}
fn jobs_VectorTiles_446() where quadrel_io::jobs::VectorTiles: std::panic::UnwindSafe {}
fn jobs_VectorTiles_447() where quadrel_io::jobs::VectorTiles: std::panic::RefUnwindSafe {}
fn jobs_VectorTiles_448() where quadrel_io::jobs::VectorTiles: Clone {}
fn jobs_VectorTiles_449() where quadrel_io::jobs::VectorTiles: std::fmt::Debug {}
fn jobs_VectorTiles_450() where quadrel_io::jobs::VectorTiles: PartialEq {}
fn jobs_VectorTiles_451() where quadrel_io::jobs::VectorTiles: Eq {}
fn jobs_Wide(it: quadrel_io::jobs::Wide) -> quadrel_io::jobs::Wide { match it { quadrel_io::jobs::Wide::Area => quadrel_io::jobs::Wide::Area, quadrel_io::jobs::Wide::Fraction => quadrel_io::jobs::Wide::Fraction, quadrel_io::jobs::Wide::AreaM2 => quadrel_io::jobs::Wide::AreaM2, quadrel_io::jobs::Wide::AreaHa => quadrel_io::jobs::Wide::AreaHa, other => other } }
const _: () = assert!(quadrel_io::jobs::Wide::Area as isize == 0);
const _: () = assert!(quadrel_io::jobs::Wide::Fraction as isize == 1);
const _: () = assert!(quadrel_io::jobs::Wide::AreaM2 as isize == 2);
const _: () = assert!(quadrel_io::jobs::Wide::AreaHa as isize == 3);
fn jobs_Wide_452() where quadrel_io::jobs::Wide: Send {}
fn jobs_Wide_453() where quadrel_io::jobs::Wide: Sync {}
fn jobs_Wide_454() where quadrel_io::jobs::Wide: Unpin {}
fn jobs_Wide_455() where quadrel_io::jobs::Wide: std::panic::UnwindSafe {}
fn jobs_Wide_456() where quadrel_io::jobs::Wide: std::panic::RefUnwindSafe {}
fn jobs_Wide_457() where quadrel_io::jobs::Wide: Clone {}
fn jobs_Wide_458() where quadrel_io::jobs::Wide: Copy {}
fn jobs_Wide_459() where quadrel_io::jobs::Wide: std::fmt::Debug {}
fn jobs_Wide_460() where quadrel_io::jobs::Wide: Default {}
fn jobs_Wide_461() where quadrel_io::jobs::Wide: PartialEq {}
fn jobs_Wide_462() where quadrel_io::jobs::Wide: Eq {}
fn jobs_Zonal(it: quadrel_io::jobs::Zonal) -> quadrel_io::jobs::Zonal  { let _: &Option<String> = &it.id;let _: &quadrel::Coverage = &it.coverage;let _: &Option<quadrel_io::jobs::Wide> = &it.wide; it }
fn jobs_Zonal_run<'this>(p0: &'this quadrel_io::jobs::Zonal, p1: & dyn quadrel_io::RasterSource, p2: Option<& dyn quadrel_io::RasterSource>, p3: quadrel_io::jobs::Zones<'_>, p4: & mut impl quadrel_io::jobs::TableSink, p5: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ZoneCounts, quadrel_io::Error>  { quadrel_io::jobs::Zonal::run(p0, p1, p2, p3, p4, p5) }
fn jobs_Zonal_write<'this>(p0: &'this quadrel_io::jobs::Zonal, p1: & dyn quadrel_io::RasterSource, p2: Option<& dyn quadrel_io::RasterSource>, p3: quadrel_io::jobs::Zones<'_>, p4: quadrel_io::Output, p5: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ZoneCounts, quadrel_io::Error>  { quadrel_io::jobs::Zonal::write(p0, p1, p2, p3, p4, p5) }
fn jobs_Zonal_plan<'this>(p0: &'this quadrel_io::jobs::Zonal, p1: & dyn quadrel_io::RasterSource, p2: Option<& dyn quadrel_io::RasterSource>, p3: quadrel_io::jobs::Zones<'_>, p4: & quadrel_io::jobs::Context<'_>) -> Result<quadrel_io::jobs::ZonalPlan, quadrel_io::Error>  { quadrel_io::jobs::Zonal::plan(p0, p1, p2, p3, p4) }
fn jobs_Zonal_463() where quadrel_io::jobs::Zonal: Send {}
fn jobs_Zonal_464() where quadrel_io::jobs::Zonal: Sync {}
fn jobs_Zonal_465() where quadrel_io::jobs::Zonal: Unpin {}
fn jobs_Zonal_466() where quadrel_io::jobs::Zonal: std::panic::UnwindSafe {}
fn jobs_Zonal_467() where quadrel_io::jobs::Zonal: std::panic::RefUnwindSafe {}
fn jobs_Zonal_468() where quadrel_io::jobs::Zonal: Clone {}
fn jobs_Zonal_469() where quadrel_io::jobs::Zonal: std::fmt::Debug {}
fn jobs_Zonal_470() where quadrel_io::jobs::Zonal: Default {}
fn jobs_ZonalPlan(it: quadrel_io::jobs::ZonalPlan) -> quadrel_io::jobs::ZonalPlan  {  it }
fn jobs_ZonalPlan_task<'this>(p0: &'this quadrel_io::jobs::ZonalPlan, p1: quadrel::Rect) -> Option<Vec<u8>>  { quadrel_io::jobs::ZonalPlan::task(p0, p1) }
fn jobs_ZonalPlan_run_task(p0: & [u8], p1: & [& quadrel::LabelMap], p2: [u32; 2], p3: & quadrel_io::Raster) -> Result<Vec<u8>, quadrel_io::Error>  { quadrel_io::jobs::ZonalPlan::run_task(p0, p1, p2, p3) }
fn jobs_ZonalPlan_finish<'this>(p0: &'this quadrel_io::jobs::ZonalPlan, p1: & [& [u8]], p2: & mut impl quadrel_io::jobs::TableSink) -> Result<quadrel_io::jobs::ZoneCounts, quadrel_io::Error>  { quadrel_io::jobs::ZonalPlan::finish(p0, p1, p2) }
fn jobs_ZonalPlan_471() where quadrel_io::jobs::ZonalPlan: Send {}
fn jobs_ZonalPlan_472() where quadrel_io::jobs::ZonalPlan: Sync {}
fn jobs_ZonalPlan_473() where quadrel_io::jobs::ZonalPlan: Unpin {}
fn jobs_ZonalPlan_474() where quadrel_io::jobs::ZonalPlan: std::panic::UnwindSafe {}
fn jobs_ZonalPlan_475() where quadrel_io::jobs::ZonalPlan: std::panic::RefUnwindSafe {}
fn jobs_ZonalPlan_476() where quadrel_io::jobs::ZonalPlan: std::fmt::Debug {}
fn jobs_ZoneCounts(it: quadrel_io::jobs::ZoneCounts) -> quadrel_io::jobs::ZoneCounts  { let _: &usize = &it.zones;let _: &usize = &it.empty; it }
fn jobs_ZoneCounts_477() where quadrel_io::jobs::ZoneCounts: Send {}
fn jobs_ZoneCounts_478() where quadrel_io::jobs::ZoneCounts: Sync {}
fn jobs_ZoneCounts_479() where quadrel_io::jobs::ZoneCounts: Unpin {}
fn jobs_ZoneCounts_480() where quadrel_io::jobs::ZoneCounts: std::panic::UnwindSafe {}
fn jobs_ZoneCounts_481() where quadrel_io::jobs::ZoneCounts: std::panic::RefUnwindSafe {}
fn jobs_ZoneCounts_482() where quadrel_io::jobs::ZoneCounts: Clone {}
fn jobs_ZoneCounts_483() where quadrel_io::jobs::ZoneCounts: Copy {}
fn jobs_ZoneCounts_484() where quadrel_io::jobs::ZoneCounts: std::fmt::Debug {}
fn jobs_ZoneCounts_485() where quadrel_io::jobs::ZoneCounts: PartialEq {}
fn jobs_ZoneCounts_486() where quadrel_io::jobs::ZoneCounts: Eq {}
fn jobs_Zones<'a>(it: quadrel_io::jobs::Zones<'a>) -> quadrel_io::jobs::Zones<'a> { match it { quadrel_io::jobs::Zones::File(field_0) => { let _: &&'a std::path::Path = &field_0; quadrel_io::jobs::Zones::File(field_0) }, quadrel_io::jobs::Zones::GeoJson(field_0) => { let _: &&'a str = &field_0; quadrel_io::jobs::Zones::GeoJson(field_0) }, quadrel_io::jobs::Zones::Wkb(field_0, field_1) => { let _: &&'a [&'a [u8]] = &field_0;let _: &Option<&'a quadrel_io::Crs> = &field_1; quadrel_io::jobs::Zones::Wkb(field_0, field_1) }, quadrel_io::jobs::Zones::Raster(field_0) => { let _: &&'a dyn quadrel_io::RasterSource = &field_0; quadrel_io::jobs::Zones::Raster(field_0) }, other => other } }
fn jobs_Zones_is_raster(p0: & std::path::Path) -> bool  { quadrel_io::jobs::Zones::is_raster(p0) }
fn jobs_Zones_487<'a>(_: quadrel_io::jobs::Zones<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Zones<'a>>(); }
fn jobs_Zones_488<'a>(_: quadrel_io::jobs::Zones<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Zones<'a>>(); }
fn jobs_Zones_489<'a>(_: quadrel_io::jobs::Zones<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Zones<'a>>(); }
fn jobs_Zones_490<'a>(_: quadrel_io::jobs::Zones<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::jobs::Zones<'a>>(); }
fn jobs_Zones_491<'a>(_: quadrel_io::jobs::Zones<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::jobs::Zones<'a>>(); }
fn jobs_Zones_492(_: quadrel_io::jobs::Zones<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Zones<'_>>(); }
fn jobs_Cell<'a>(it: quadrel_io::jobs::Cell<'a>) -> quadrel_io::jobs::Cell<'a> { match it { quadrel_io::jobs::Cell::Empty => quadrel_io::jobs::Cell::Empty, quadrel_io::jobs::Cell::Integer(field_0) => { let _: &i128 = &field_0; quadrel_io::jobs::Cell::Integer(field_0) }, quadrel_io::jobs::Cell::Float(field_0) => { let _: &f64 = &field_0; quadrel_io::jobs::Cell::Float(field_0) }, quadrel_io::jobs::Cell::Text(field_0) => { let _: &std::borrow::Cow<'a, str> = &field_0; quadrel_io::jobs::Cell::Text(field_0) }, quadrel_io::jobs::Cell::Plain(field_0) => { let _: &&'a dyn std::fmt::Display = &field_0; quadrel_io::jobs::Cell::Plain(field_0) }, other => other } }
fn jobs_Cell_493<'a>(_: quadrel_io::jobs::Cell<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Cell<'a>>(); }
fn jobs_Cell_494<'a>(_: quadrel_io::jobs::Cell<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::jobs::Cell<'a>>(); }
fn jobs_Cell_495(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: From<u32>>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_496(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: From<u64>>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_497(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: From<i64>>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_498(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: From<i128>>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_499(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: From<f64>>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_500<T>(_: quadrel_io::jobs::Cell<'_>) where T: Into<quadrel_io::jobs::Cell<'static>> { fn is<T, S: From<Option<T>>>() {} is::<T, quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_501(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: std::fmt::Display>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Cell_502(_: quadrel_io::jobs::Cell<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Cell<'_>>(); }
fn jobs_Column(it: quadrel_io::jobs::Column) -> quadrel_io::jobs::Column  { let _: &std::borrow::Cow<'static, str> = &it.name;let _: &quadrel_io::jobs::ColumnKind = &it.kind;let _: &Option<quadrel_io::jobs::ColumnMerge> = &it.merge; it }
fn jobs_Column_new(p0: impl Into<std::borrow::Cow<'static, str>>, p1: quadrel_io::jobs::ColumnKind) -> quadrel_io::jobs::Column  { quadrel_io::jobs::Column::new(p0, p1) }
fn jobs_Column_integer(p0: &'static str) -> quadrel_io::jobs::Column  { quadrel_io::jobs::Column::integer(p0) }
fn jobs_Column_float(p0: &'static str) -> quadrel_io::jobs::Column  { quadrel_io::jobs::Column::float(p0) }
fn jobs_Column_503() where quadrel_io::jobs::Column: Send {}
fn jobs_Column_504() where quadrel_io::jobs::Column: Sync {}
fn jobs_Column_505() where quadrel_io::jobs::Column: Unpin {}
fn jobs_Column_506() where quadrel_io::jobs::Column: std::panic::UnwindSafe {}
fn jobs_Column_507() where quadrel_io::jobs::Column: std::panic::RefUnwindSafe {}
fn jobs_Column_508() where quadrel_io::jobs::Column: Clone {}
fn jobs_Column_509() where quadrel_io::jobs::Column: std::fmt::Debug {}
fn jobs_Column_510() where quadrel_io::jobs::Column: PartialEq {}
fn jobs_Column_511() where quadrel_io::jobs::Column: Eq {}
fn jobs_ColumnKind(it: quadrel_io::jobs::ColumnKind) -> quadrel_io::jobs::ColumnKind { match it { quadrel_io::jobs::ColumnKind::Integer => quadrel_io::jobs::ColumnKind::Integer, quadrel_io::jobs::ColumnKind::Float => quadrel_io::jobs::ColumnKind::Float, quadrel_io::jobs::ColumnKind::Word(field_0) => { let _: &usize = &field_0; quadrel_io::jobs::ColumnKind::Word(field_0) }, quadrel_io::jobs::ColumnKind::Any => quadrel_io::jobs::ColumnKind::Any, other => other } }
fn jobs_ColumnKind_512() where quadrel_io::jobs::ColumnKind: Send {}
fn jobs_ColumnKind_513() where quadrel_io::jobs::ColumnKind: Sync {}
fn jobs_ColumnKind_514() where quadrel_io::jobs::ColumnKind: Unpin {}
fn jobs_ColumnKind_515() where quadrel_io::jobs::ColumnKind: std::panic::UnwindSafe {}
fn jobs_ColumnKind_516() where quadrel_io::jobs::ColumnKind: std::panic::RefUnwindSafe {}
fn jobs_ColumnKind_517() where quadrel_io::jobs::ColumnKind: Clone {}
fn jobs_ColumnKind_518() where quadrel_io::jobs::ColumnKind: Copy {}
fn jobs_ColumnKind_519() where quadrel_io::jobs::ColumnKind: std::fmt::Debug {}
fn jobs_ColumnKind_520() where quadrel_io::jobs::ColumnKind: PartialEq {}
fn jobs_ColumnKind_521() where quadrel_io::jobs::ColumnKind: Eq {}
fn jobs_ColumnMerge(it: quadrel_io::jobs::ColumnMerge) -> quadrel_io::jobs::ColumnMerge { match it { quadrel_io::jobs::ColumnMerge::Key => quadrel_io::jobs::ColumnMerge::Key, quadrel_io::jobs::ColumnMerge::Sum => quadrel_io::jobs::ColumnMerge::Sum, quadrel_io::jobs::ColumnMerge::Least => quadrel_io::jobs::ColumnMerge::Least, quadrel_io::jobs::ColumnMerge::Greatest => quadrel_io::jobs::ColumnMerge::Greatest, quadrel_io::jobs::ColumnMerge::MeanByArea => quadrel_io::jobs::ColumnMerge::MeanByArea, other => other } }
const _: () = assert!(quadrel_io::jobs::ColumnMerge::Key as isize == 0);
const _: () = assert!(quadrel_io::jobs::ColumnMerge::Sum as isize == 1);
const _: () = assert!(quadrel_io::jobs::ColumnMerge::Least as isize == 2);
const _: () = assert!(quadrel_io::jobs::ColumnMerge::Greatest as isize == 3);
const _: () = assert!(quadrel_io::jobs::ColumnMerge::MeanByArea as isize == 4);
fn jobs_ColumnMerge_522() where quadrel_io::jobs::ColumnMerge: Send {}
fn jobs_ColumnMerge_523() where quadrel_io::jobs::ColumnMerge: Sync {}
fn jobs_ColumnMerge_524() where quadrel_io::jobs::ColumnMerge: Unpin {}
fn jobs_ColumnMerge_525() where quadrel_io::jobs::ColumnMerge: std::panic::UnwindSafe {}
fn jobs_ColumnMerge_526() where quadrel_io::jobs::ColumnMerge: std::panic::RefUnwindSafe {}
fn jobs_ColumnMerge_527() where quadrel_io::jobs::ColumnMerge: Clone {}
fn jobs_ColumnMerge_528() where quadrel_io::jobs::ColumnMerge: Copy {}
fn jobs_ColumnMerge_529() where quadrel_io::jobs::ColumnMerge: std::fmt::Debug {}
fn jobs_ColumnMerge_530() where quadrel_io::jobs::ColumnMerge: PartialEq {}
fn jobs_ColumnMerge_531() where quadrel_io::jobs::ColumnMerge: Eq {}
struct JobstablesinkLeast; impl quadrel_io::jobs::TableSink for JobstablesinkLeast { fn start(self: & mut Self, _: & [quadrel_io::jobs::Column]) -> Result<(), quadrel_io::Error>  { loop {} } fn row<'a>(self: & mut Self, _: impl IntoIterator<Item = quadrel_io::jobs::Cell<'a>>) -> Result<(), quadrel_io::Error>  { loop {} } }
struct JobstablesinkMost; impl quadrel_io::jobs::TableSink for JobstablesinkMost { fn start(self: & mut Self, _: & [quadrel_io::jobs::Column]) -> Result<(), quadrel_io::Error>  { loop {} } fn row<'a>(self: & mut Self, _: impl IntoIterator<Item = quadrel_io::jobs::Cell<'a>>) -> Result<(), quadrel_io::Error>  { loop {} } fn rows<'a, R>(self: & mut Self, _: usize, _: impl Fn(usize) -> R + Sync) -> Result<(), quadrel_io::Error> where R: IntoIterator<Item = quadrel_io::jobs::Cell<'a>> { loop {} } }
fn jobs_TableSink_is_Send<T: quadrel_io::jobs::TableSink>() { fn is<T: Send>() {} is::<T>(); }
fn jobs_TableSink_532<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write + Send { fn is<S: quadrel_io::jobs::TableSink>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_Template<'a>(it: quadrel_io::jobs::Template<'a>) -> quadrel_io::jobs::Template<'a>  {  it }
fn jobs_Template_new<'a>(p0: quadrel_io::Raster, p1: &'a quadrel::LabelMap) -> quadrel_io::jobs::Template<'a>  { quadrel_io::jobs::Template::new(p0, p1) }
fn jobs_Template_of_size<'a>(p0: quadrel::Frame) -> Result<quadrel_io::jobs::Template<'a>, quadrel_io::Error>  { quadrel_io::jobs::Template::of_size(p0) }
fn jobs_Template_open<'a>(p0: & std::path::Path, p1: quadrel_io::MemoryLimit) -> Result<quadrel_io::jobs::Template<'a>, quadrel_io::Error>  { quadrel_io::jobs::Template::open(p0, p1) }
fn jobs_Template_frame<'this, 'a>(p0: &'this quadrel_io::jobs::Template<'a>) -> quadrel::Frame  { quadrel_io::jobs::Template::frame(p0) }
fn jobs_Template_notes<'this, 'a>(p0: &'this quadrel_io::jobs::Template<'a>) -> &'this [String]  { quadrel_io::jobs::Template::notes(p0) }
fn jobs_Template_533<'a>(_: quadrel_io::jobs::Template<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Template<'a>>(); }
fn jobs_Template_534<'a>(_: quadrel_io::jobs::Template<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::jobs::Template<'a>>(); }
fn jobs_Template_535<'a>(_: quadrel_io::jobs::Template<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Template<'a>>(); }
fn jobs_Template_536(_: quadrel_io::jobs::Template<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Template<'_>>(); }
fn jobs_TableFormat(it: quadrel_io::jobs::TableFormat) -> quadrel_io::jobs::TableFormat { match it { quadrel_io::jobs::TableFormat::Csv => quadrel_io::jobs::TableFormat::Csv, quadrel_io::jobs::TableFormat::Json => quadrel_io::jobs::TableFormat::Json, other => other } }
const _: () = assert!(quadrel_io::jobs::TableFormat::Csv as isize == 0);
const _: () = assert!(quadrel_io::jobs::TableFormat::Json as isize == 1);
fn jobs_TableFormat_from_path(p0: & std::path::Path) -> Result<quadrel_io::jobs::TableFormat, quadrel_io::Error>  { quadrel_io::jobs::TableFormat::from_path(p0) }
fn jobs_TableFormat_537() where quadrel_io::jobs::TableFormat: Send {}
fn jobs_TableFormat_538() where quadrel_io::jobs::TableFormat: Sync {}
fn jobs_TableFormat_539() where quadrel_io::jobs::TableFormat: Unpin {}
fn jobs_TableFormat_540() where quadrel_io::jobs::TableFormat: std::panic::UnwindSafe {}
fn jobs_TableFormat_541() where quadrel_io::jobs::TableFormat: std::panic::RefUnwindSafe {}
fn jobs_TableFormat_542() where quadrel_io::jobs::TableFormat: Clone {}
fn jobs_TableFormat_543() where quadrel_io::jobs::TableFormat: Copy {}
fn jobs_TableFormat_544() where quadrel_io::jobs::TableFormat: std::fmt::Debug {}
fn jobs_TableFormat_545() where quadrel_io::jobs::TableFormat: PartialEq {}
fn jobs_TableFormat_546() where quadrel_io::jobs::TableFormat: Eq {}
fn jobs_TableWriter<W>(it: quadrel_io::jobs::TableWriter<W>) -> quadrel_io::jobs::TableWriter<W> where W: std::io::Write {  it }
fn jobs_TableWriter_new<W>(p0: W, p1: quadrel_io::jobs::TableFormat) -> quadrel_io::jobs::TableWriter<W> where W: std::io::Write { quadrel_io::jobs::TableWriter::new(p0, p1) }
fn jobs_TableWriter_finish<W>(p0: quadrel_io::jobs::TableWriter<W>) -> Result<(), quadrel_io::Error> where W: std::io::Write { quadrel_io::jobs::TableWriter::finish(p0) }
fn jobs_TableWriter_547<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write, W: Send { fn is<S: Send>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_548<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write, W: Sync { fn is<S: Sync>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_549<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write, W: Unpin { fn is<S: Unpin>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_550<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write, W: std::panic::UnwindSafe { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_551<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write, W: std::panic::RefUnwindSafe { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_552<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::fmt::Debug + std::io::Write { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_TableWriter_553<W>(_: quadrel_io::jobs::TableWriter<W>) where W: std::io::Write + Send { fn is<S: quadrel_io::jobs::TableSink>() {} is::<quadrel_io::jobs::TableWriter<W>>(); }
fn jobs_Destination<'a>(it: quadrel_io::jobs::Destination<'a>) -> quadrel_io::jobs::Destination<'a> { match it { quadrel_io::jobs::Destination::File(field_0) => { let _: &quadrel_io::Output = &field_0; quadrel_io::jobs::Destination::File(field_0) }, quadrel_io::jobs::Destination::Text(field_0) => { let _: &&'a mut (dyn std::io::Write + Send) = &field_0; quadrel_io::jobs::Destination::Text(field_0) }, other => other } }
fn jobs_Destination_554<'a>(_: quadrel_io::jobs::Destination<'a>)  { fn is<S: Send>() {} is::<quadrel_io::jobs::Destination<'a>>(); }
fn jobs_Destination_555<'a>(_: quadrel_io::jobs::Destination<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::jobs::Destination<'a>>(); }
fn jobs_Destination_556(_: quadrel_io::jobs::Destination<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::jobs::Destination<'_>>(); }
fn Error_options(p0: impl Into<String>) -> quadrel_io::Error  { quadrel_io::Error::options(p0) }
fn Error_memory_limit(p0: & str, p1: u64, p2: & str) -> quadrel_io::Error  { quadrel_io::Error::memory_limit(p0, p1, p2) }
fn Error_in_file(p0: quadrel_io::Error, p1: & std::path::Path) -> quadrel_io::Error  { quadrel_io::Error::in_file(p0, p1) }
const _: u64 = quadrel_io::MemoryLimit::LEAST_BYTES;
fn MemoryLimit_shared_by(p0: quadrel_io::MemoryLimit, p1: usize) -> quadrel_io::MemoryLimit  { quadrel_io::MemoryLimit::shared_by(p0, p1) }
const fn MemoryLimit_is_given(p0: quadrel_io::MemoryLimit) -> bool  { quadrel_io::MemoryLimit::is_given(p0) }
fn MemoryLimit_bytes_for(p0: quadrel_io::MemoryLimit, p1: u64) -> u64  { quadrel_io::MemoryLimit::bytes_for(p0, p1) }
fn MemoryLimit_require(p0: quadrel_io::MemoryLimit, p1: & str, p2: u64, p3: & str) -> Result<(), quadrel_io::Error>  { quadrel_io::MemoryLimit::require(p0, p1, p2, p3) }
fn MemoryLimit_check(p0: quadrel_io::MemoryLimit, p1: quadrel_io::Work, p2: & quadrel::LabelMap) -> Result<(), quadrel_io::Error>  { quadrel_io::MemoryLimit::check(p0, p1, p2) }
fn Work(it: quadrel_io::Work) -> quadrel_io::Work { match it { quadrel_io::Work::Components => quadrel_io::Work::Components, quadrel_io::Work::Polygons => quadrel_io::Work::Polygons, quadrel_io::Work::Simplification => quadrel_io::Work::Simplification, quadrel_io::Work::Pair => quadrel_io::Work::Pair, quadrel_io::Work::Complement => quadrel_io::Work::Complement, quadrel_io::Work::Holes => quadrel_io::Work::Holes, quadrel_io::Work::Distances => quadrel_io::Work::Distances, quadrel_io::Work::Squares => quadrel_io::Work::Squares, quadrel_io::Work::NearestIndex => quadrel_io::Work::NearestIndex, quadrel_io::Work::Leaves => quadrel_io::Work::Leaves, quadrel_io::Work::Shift => quadrel_io::Work::Shift, quadrel_io::Work::PointerTree => quadrel_io::Work::PointerTree, quadrel_io::Work::Subdivision => quadrel_io::Work::Subdivision, other => other } }
const _: () = assert!(quadrel_io::Work::Components as isize == 0);
const _: () = assert!(quadrel_io::Work::Polygons as isize == 1);
const _: () = assert!(quadrel_io::Work::Simplification as isize == 2);
const _: () = assert!(quadrel_io::Work::Pair as isize == 3);
const _: () = assert!(quadrel_io::Work::Complement as isize == 4);
const _: () = assert!(quadrel_io::Work::Holes as isize == 5);
const _: () = assert!(quadrel_io::Work::Distances as isize == 6);
const _: () = assert!(quadrel_io::Work::Squares as isize == 7);
const _: () = assert!(quadrel_io::Work::NearestIndex as isize == 8);
const _: () = assert!(quadrel_io::Work::Leaves as isize == 9);
const _: () = assert!(quadrel_io::Work::Shift as isize == 10);
const _: () = assert!(quadrel_io::Work::PointerTree as isize == 11);
const _: () = assert!(quadrel_io::Work::Subdivision as isize == 12);
fn Work_601() where quadrel_io::Work: Send {}
fn Work_602() where quadrel_io::Work: Sync {}
fn Work_603() where quadrel_io::Work: Unpin {}
fn Work_604() where quadrel_io::Work: std::panic::UnwindSafe {}
fn Work_605() where quadrel_io::Work: std::panic::RefUnwindSafe {}
fn Work_606() where quadrel_io::Work: Clone {}
fn Work_607() where quadrel_io::Work: Copy {}
fn Work_608() where quadrel_io::Work: std::fmt::Debug {}
fn Work_609() where quadrel_io::Work: PartialEq {}
fn Work_610() where quadrel_io::Work: Eq {}
fn Output_to_standard_output() -> Result<quadrel_io::Output, quadrel_io::Error>  { quadrel_io::Output::to_standard_output() }
fn Staged(it: quadrel_io::Staged) -> quadrel_io::Staged  {  it }
fn Staged_add<'this>(p0: &'this mut quadrel_io::Staged, p1: quadrel_io::Output) -> Result<(), quadrel_io::Error>  { quadrel_io::Staged::add(p0, p1) }
fn Staged_commit(p0: quadrel_io::Staged) -> Result<(), quadrel_io::Error>  { quadrel_io::Staged::commit(p0) }
fn Staged_641() where quadrel_io::Staged: Send {}
fn Staged_642() where quadrel_io::Staged: Sync {}
fn Staged_643() where quadrel_io::Staged: Unpin {}
fn Staged_644() where quadrel_io::Staged: std::panic::UnwindSafe {}
fn Staged_645() where quadrel_io::Staged: std::panic::RefUnwindSafe {}
fn Staged_646() where quadrel_io::Staged: std::fmt::Debug {}
fn Staged_647() where quadrel_io::Staged: Default {}
fn remove_unfinished_outputs() -> Option<impl Sized>  { quadrel_io::remove_unfinished_outputs() }
fn Setting<'a>(it: quadrel_io::Setting<'a>) -> quadrel_io::Setting<'a>  { let _: &&'a str = &it.name;let _: &Option<&'a str> = &it.value; it }
fn Setting_spell_in<'a>(p0: &'a str, p1: impl Fn(quadrel_io::Setting<'a>) -> String) -> String  { quadrel_io::Setting::spell_in(p0, p1) }
fn Setting_658<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Send>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_659<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_660<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_661<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_662<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_663<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_664<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_665<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_666<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: PartialEq>() {} is::<quadrel_io::Setting<'a>>(); }
fn Setting_667<'a>(_: quadrel_io::Setting<'a>)  { fn is<S: Eq>() {} is::<quadrel_io::Setting<'a>>(); }
fn without_secrets(p0: & std::path::Path) -> std::borrow::Cow<'_, std::path::Path>  { quadrel_io::without_secrets(p0) }
fn Cells(it: quadrel_io::Cells) -> quadrel_io::Cells { match it { quadrel_io::Cells::Integers(field_0) => { let _: &Vec<i64> = &field_0; quadrel_io::Cells::Integers(field_0) }, quadrel_io::Cells::Floats(field_0) => { let _: &Vec<f64> = &field_0; quadrel_io::Cells::Floats(field_0) }, quadrel_io::Cells::Texts(field_0) => { let _: &Vec<String> = &field_0; quadrel_io::Cells::Texts(field_0) } } }
fn Cells_new(p0: quadrel_io::jobs::ColumnKind) -> quadrel_io::Cells  { quadrel_io::Cells::new(p0) }
fn Cells_685() where quadrel_io::Cells: Send {}
fn Cells_686() where quadrel_io::Cells: Sync {}
fn Cells_687() where quadrel_io::Cells: Unpin {}
fn Cells_688() where quadrel_io::Cells: std::panic::UnwindSafe {}
fn Cells_689() where quadrel_io::Cells: std::panic::RefUnwindSafe {}
fn Cells_690() where quadrel_io::Cells: Clone {}
fn Cells_691() where quadrel_io::Cells: std::fmt::Debug {}
fn Cells_692() where quadrel_io::Cells: PartialEq {}
fn Columns(it: quadrel_io::Columns) -> quadrel_io::Columns  { let _: &Vec<u64> = &it.ids;let _: &Vec<quadrel::Value> = &it.values;let _: &Vec<u64> = &it.areas;let _: &Vec<u64> = &it.perimeters;let _: &Vec<u8> = &it.wkb;let _: &Vec<usize> = &it.ends;let _: &Vec<[f64; 4]> = &it.bounds;let _: &Vec<quadrel_io::Cells> = &it.attributes; it }
fn Layer_attributes<'a>(p0: quadrel_io::Layer<'a>, p1: Option<& [String]>, p2: & quadrel_io::ClassNames) -> Result<quadrel_io::Layer<'a>, quadrel_io::Error>  { quadrel_io::Layer::attributes(p0, p1, p2) }
fn Layer_headings<'this, 'a>(p0: &'this quadrel_io::Layer<'a>) -> &'this [quadrel_io::jobs::Column]  { quadrel_io::Layer::headings(p0) }
fn Layer_headings_before_geometry<'this, 'a>(p0: &'this quadrel_io::Layer<'a>) -> usize  { quadrel_io::Layer::headings_before_geometry(p0) }
fn Layer_cells<'this, 'a>(p0: &'this quadrel_io::Layer<'a>, p1: & quadrel::Feature) -> impl Iterator<Item = quadrel_io::jobs::Cell<'this>> + use<'this>  { quadrel_io::Layer::cells(p0, p1) }
fn Layer_is_multi<'this, 'a>(p0: &'this quadrel_io::Layer<'a>) -> bool  { quadrel_io::Layer::is_multi(p0) }
fn Layer_for_each_point<'this, 'a>(p0: &'this quadrel_io::Layer<'a>, p1: & [[u32; 2]], p2: impl FnMut([f64; 2]))   { quadrel_io::Layer::for_each_point(p0, p1, p2) }
fn Layer_write<'this>(p0: &'this quadrel_io::Layer<'_>, p1: quadrel_io::Output) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::Layer::write(p0, p1) }
fn Layer_write_geojson<'this>(p0: &'this quadrel_io::Layer<'_>, p1: impl std::io::Write + Send) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::Layer::write_geojson(p0, p1) }
fn VectorFormat(it: quadrel_io::VectorFormat) -> quadrel_io::VectorFormat { match it { quadrel_io::VectorFormat::GeoJson => quadrel_io::VectorFormat::GeoJson, quadrel_io::VectorFormat::GeoPackage => quadrel_io::VectorFormat::GeoPackage, quadrel_io::VectorFormat::FlatGeobuf => quadrel_io::VectorFormat::FlatGeobuf, quadrel_io::VectorFormat::GeoParquet => quadrel_io::VectorFormat::GeoParquet, quadrel_io::VectorFormat::Svg => quadrel_io::VectorFormat::Svg, quadrel_io::VectorFormat::Shapefile => quadrel_io::VectorFormat::Shapefile, quadrel_io::VectorFormat::Coco => quadrel_io::VectorFormat::Coco, quadrel_io::VectorFormat::Yolo => quadrel_io::VectorFormat::Yolo, quadrel_io::VectorFormat::PmTiles => quadrel_io::VectorFormat::PmTiles, quadrel_io::VectorFormat::MbTiles => quadrel_io::VectorFormat::MbTiles, other => other } }
const _: () = assert!(quadrel_io::VectorFormat::Shapefile as isize == 5);
const _: () = assert!(quadrel_io::VectorFormat::Coco as isize == 6);
const _: () = assert!(quadrel_io::VectorFormat::Yolo as isize == 7);
const _: () = assert!(quadrel_io::VectorFormat::PmTiles as isize == 8);
const _: () = assert!(quadrel_io::VectorFormat::MbTiles as isize == 9);
fn VectorFormat_is_in_pixels(p0: quadrel_io::VectorFormat) -> bool  { quadrel_io::VectorFormat::is_in_pixels(p0) }
fn VectorFormat_is_vector_tiles(p0: quadrel_io::VectorFormat) -> bool  { quadrel_io::VectorFormat::is_vector_tiles(p0) }
fn PolygonFile_from_geojson(p0: & str, p1: Option<& str>, p2: quadrel_io::MemoryLimit) -> Result<quadrel_io::PolygonFile, quadrel_io::Error>  { quadrel_io::PolygonFile::from_geojson(p0, p1, p2) }
fn PolygonFile_from_wkb<'a>(p0: impl IntoIterator<Item = (&'a [u8], quadrel_io::jobs::Cell<'a>, )>, p1: Option<& str>, p2: Option<quadrel_io::Crs>, p3: quadrel_io::MemoryLimit) -> Result<quadrel_io::PolygonFile, quadrel_io::Error>  { quadrel_io::PolygonFile::from_wkb(p0, p1, p2, p3) }
fn RasterFile_check_output<'this, 'a>(p0: &'this quadrel_io::RasterFile<'a>, p1: & std::path::Path) -> Result<(), quadrel_io::Error>  { quadrel_io::RasterFile::check_output(p0, p1) }
fn RasterFile_725(_: quadrel_io::RasterFile<'_>)  { fn is<S: quadrel_io::RasterSource>() {} is::<quadrel_io::RasterFile<'_>>(); }
fn RasterFormat_check_size(p0: quadrel_io::RasterFormat, p1: quadrel::Frame) -> Result<(), quadrel_io::Error>  { quadrel_io::RasterFormat::check_size(p0, p1) }
fn ReadOptions<'a>(it: quadrel_io::ReadOptions<'a>) -> quadrel_io::ReadOptions<'a>  { let _: &Option<quadrel_io::Selection> = &it.select;let _: &bool = &it.merge;let _: &quadrel_io::Nodata = &it.nodata;let _: &Option<usize> = &it.band;let _: &Option<quadrel::Rect> = &it.window;let _: &Option<[f64; 4]> = &it.bbox;let _: &Option<std::path::PathBuf> = &it.clip;let _: &Option<usize> = &it.page;let _: &Option<quadrel_io::Breaks> = &it.breaks;let _: &Option<quadrel_io::Reclass> = &it.reclass;let _: &Option<std::path::PathBuf> = &it.classes;let _: &bool = &it.allow_network;let _: &Option<quadrel_io::Crs> = &it.crs;let _: &quadrel_io::MemoryLimit = &it.memory_limit;let _: &Option<quadrel_io::Progress<'a>> = &it.progress; it }
fn ReadOptions_open_mosaic<'this, 'a, P>(p0: &'this quadrel_io::ReadOptions<'a>, p1: impl IntoIterator<Item = P>) -> Result<quadrel_io::RasterFile<'a>, quadrel_io::Error> where P: AsRef<std::path::Path> { quadrel_io::ReadOptions::open_mosaic(p0, p1) }
fn list_rasters(p0: & [std::path::PathBuf]) -> Result<Vec<std::path::PathBuf>, quadrel_io::Error>  { quadrel_io::list_rasters(p0) }
fn list_vectors(p0: & [std::path::PathBuf]) -> Result<Vec<std::path::PathBuf>, quadrel_io::Error>  { quadrel_io::list_vectors(p0) }
fn Area(it: quadrel_io::Area) -> quadrel_io::Area  {  it }
fn Area_as_pixels<'this>(p0: &'this quadrel_io::Area) -> Option<u64>  { quadrel_io::Area::as_pixels(p0) }
fn Area_743() where quadrel_io::Area: Send {}
fn Area_744() where quadrel_io::Area: Sync {}
fn Area_745() where quadrel_io::Area: Unpin {}
fn Area_746() where quadrel_io::Area: std::panic::UnwindSafe {}
fn Area_747() where quadrel_io::Area: std::panic::RefUnwindSafe {}
fn Area_748() where quadrel_io::Area: Clone {}
fn Area_749() where quadrel_io::Area: std::fmt::Debug {}
fn Area_750() where quadrel_io::Area: PartialEq {}
fn Area_751() where quadrel_io::Area: std::str::FromStr<Err = quadrel_io::Error> {}
fn Crs_short_name<'this>(p0: &'this quadrel_io::Crs) -> String  { quadrel_io::Crs::short_name(p0) }
fn Georef_area_warning<'this>(p0: &'this quadrel_io::Georef, p1: quadrel::Frame) -> Option<String>  { quadrel_io::Georef::area_warning(p0, p1) }
fn Georef_check_grids(p0: [(impl std::fmt::Display, quadrel::Frame, & quadrel_io::Georef, ); 2]) -> Result<(), quadrel_io::Error>  { quadrel_io::Georef::check_grids(p0) }
fn Length(it: quadrel_io::Length) -> quadrel_io::Length  {  it }
fn Length_as_pixels<'this>(p0: &'this quadrel_io::Length) -> Option<f64>  { quadrel_io::Length::as_pixels(p0) }
fn Length_779() where quadrel_io::Length: Send {}
fn Length_780() where quadrel_io::Length: Sync {}
fn Length_781() where quadrel_io::Length: Unpin {}
fn Length_782() where quadrel_io::Length: std::panic::UnwindSafe {}
fn Length_783() where quadrel_io::Length: std::panic::RefUnwindSafe {}
fn Length_784() where quadrel_io::Length: Clone {}
fn Length_785() where quadrel_io::Length: std::fmt::Debug {}
fn Length_786() where quadrel_io::Length: PartialEq {}
fn Length_787() where quadrel_io::Length: std::str::FromStr<Err = quadrel_io::Error> {}
fn ClassNames(it: quadrel_io::ClassNames) -> quadrel_io::ClassNames  {  it }
fn ClassNames_get<'this>(p0: &'this quadrel_io::ClassNames, p1: quadrel::Value) -> Option<&'this str>  { quadrel_io::ClassNames::get(p0, p1) }
fn ClassNames_is_empty<'this>(p0: &'this quadrel_io::ClassNames) -> bool  { quadrel_io::ClassNames::is_empty(p0) }
fn ClassNames_iter<'this>(p0: &'this quadrel_io::ClassNames) -> impl Iterator<Item = (quadrel::Value, &'this str, )>  { quadrel_io::ClassNames::iter(p0) }
fn ClassNames_815() where quadrel_io::ClassNames: Send {}
fn ClassNames_816() where quadrel_io::ClassNames: Sync {}
fn ClassNames_817() where quadrel_io::ClassNames: Unpin {}
fn ClassNames_818() where quadrel_io::ClassNames: std::panic::UnwindSafe {}
fn ClassNames_819() where quadrel_io::ClassNames: std::panic::RefUnwindSafe {}
fn ClassNames_820() where quadrel_io::ClassNames: Clone {}
fn ClassNames_821() where quadrel_io::ClassNames: std::fmt::Debug {}
fn ClassNames_822() where quadrel_io::ClassNames: Default {}
fn ClassNames_823() where quadrel_io::ClassNames: PartialEq {}
fn ClassNames_824() where quadrel_io::ClassNames: Eq {}
fn ClassNames_825<S>(_: quadrel_io::ClassNames) where S: AsRef<str> { fn is<S, Subject: std::iter::FromIterator<(i128, S, )>>() {} is::<S, quadrel_io::ClassNames>(); }
fn Breaks(it: quadrel_io::Breaks) -> quadrel_io::Breaks  {  it }
fn Breaks_826() where quadrel_io::Breaks: Send {}
fn Breaks_827() where quadrel_io::Breaks: Sync {}
fn Breaks_828() where quadrel_io::Breaks: Unpin {}
fn Breaks_829() where quadrel_io::Breaks: std::panic::UnwindSafe {}
fn Breaks_830() where quadrel_io::Breaks: std::panic::RefUnwindSafe {}
fn Breaks_831() where quadrel_io::Breaks: Clone {}
fn Breaks_832() where quadrel_io::Breaks: std::fmt::Debug {}
fn Breaks_833() where quadrel_io::Breaks: PartialEq {}
fn Breaks_834() where quadrel_io::Breaks: std::str::FromStr<Err = quadrel_io::Error> {}
fn Reclass(it: quadrel_io::Reclass) -> quadrel_io::Reclass  {  it }
fn Reclass_835() where quadrel_io::Reclass: Send {}
fn Reclass_836() where quadrel_io::Reclass: Sync {}
fn Reclass_837() where quadrel_io::Reclass: Unpin {}
fn Reclass_838() where quadrel_io::Reclass: std::panic::UnwindSafe {}
fn Reclass_839() where quadrel_io::Reclass: std::panic::RefUnwindSafe {}
fn Reclass_840() where quadrel_io::Reclass: Clone {}
fn Reclass_841() where quadrel_io::Reclass: std::fmt::Debug {}
fn Reclass_842() where quadrel_io::Reclass: PartialEq {}
fn Reclass_843() where quadrel_io::Reclass: std::str::FromStr<Err = quadrel_io::Error> {}
fn Selection_with_names(p0: & str) -> Result<quadrel_io::Selection, quadrel_io::Error>  { quadrel_io::Selection::with_names(p0) }
fn Selection_has_names<'this>(p0: &'this quadrel_io::Selection) -> bool  { quadrel_io::Selection::has_names(p0) }
fn Selection_resolve<'this>(p0: &'this quadrel_io::Selection, p1: & quadrel_io::ClassNames) -> Result<quadrel_io::Selection, quadrel_io::Error>  { quadrel_io::Selection::resolve(p0, p1) }
struct RastersourceLeast; impl quadrel_io::RasterSource for RastersourceLeast { fn describe(self: & Self) -> & quadrel_io::Raster  { loop {} } fn window(self: & Self, _: quadrel::Rect, _: quadrel_io::Reading<'_>) -> Result<quadrel::LabelMap, quadrel_io::Error>  { loop {} } }
struct RastersourceMost; impl quadrel_io::RasterSource for RastersourceMost { fn describe(self: & Self) -> & quadrel_io::Raster  { loop {} } fn window(self: & Self, _: quadrel::Rect, _: quadrel_io::Reading<'_>) -> Result<quadrel::LabelMap, quadrel_io::Error>  { loop {} } fn labels(self: & Self, _: quadrel_io::Reading<'_>) -> Result<std::borrow::Cow<'_, quadrel::LabelMap>, quadrel_io::Error>  { loop {} } fn region(self: & Self, _: quadrel_io::Reading<'_>) -> Result<std::borrow::Cow<'_, quadrel::Region>, quadrel_io::Error>  { loop {} } fn region_window(self: & Self, _: quadrel::Rect, _: quadrel_io::Reading<'_>) -> Result<quadrel::Region, quadrel_io::Error>  { loop {} } fn path(self: & Self) -> Option<& std::path::Path>  { loop {} } fn is_in_memory(self: & Self) -> bool  { loop {} } fn divide(self: & Self, _: quadrel::Rect) -> Option<[quadrel::Rect; 2]>  { loop {} } fn storage(self: & Self) -> quadrel_io::Storage  { loop {} } }
fn RasterSource_is_Sync<T: quadrel_io::RasterSource>() { fn is<T: Sync>() {} is::<T>(); }
fn RasterSource_853(_: quadrel_io::RasterFile<'_>)  { fn is<S: quadrel_io::RasterSource>() {} is::<quadrel_io::RasterFile<'_>>(); }
fn RasterSource_854() where quadrel_io::Raster: quadrel_io::RasterSource {}
fn RasterSource_855<S>(_: & S) where S: quadrel_io::RasterSource + ?Sized { fn is<Subject: quadrel_io::RasterSource>() {} is::<& S>(); }
fn Reading<'a>(it: quadrel_io::Reading<'a>) -> quadrel_io::Reading<'a>  { let _: &quadrel_io::MemoryLimit = &it.memory_limit;let _: &Option<quadrel_io::Progress<'a>> = &it.progress; it }
fn Reading_856<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Send>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_857<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_858<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_859<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_860<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_861<'a>(_: quadrel_io::Reading<'a>)  { fn is<S: Default>() {} is::<quadrel_io::Reading<'a>>(); }
fn Reading_862(_: quadrel_io::Reading<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::Reading<'_>>(); }
fn Storage(it: quadrel_io::Storage) -> quadrel_io::Storage  { let _: &usize = &it.files;let _: &u64 = &it.bytes;let _: &bool = &it.is_in_rows; it }
fn Storage_863() where quadrel_io::Storage: Send {}
fn Storage_864() where quadrel_io::Storage: Sync {}
fn Storage_865() where quadrel_io::Storage: Unpin {}
fn Storage_866() where quadrel_io::Storage: std::panic::UnwindSafe {}
fn Storage_867() where quadrel_io::Storage: std::panic::RefUnwindSafe {}
fn Storage_868() where quadrel_io::Storage: Clone {}
fn Storage_869() where quadrel_io::Storage: Copy {}
fn Storage_870() where quadrel_io::Storage: std::fmt::Debug {}
fn Storage_871() where quadrel_io::Storage: Default {}
fn Storage_872() where quadrel_io::Storage: PartialEq {}
fn Storage_873() where quadrel_io::Storage: Eq {}
fn Raster(it: quadrel_io::Raster) -> quadrel_io::Raster  { let _: &quadrel::LabelMap = &it.labels;let _: &quadrel_io::DataType = &it.dtype;let _: &Option<quadrel_io::Number> = &it.nodata;let _: &bool = &it.masked;let _: &Option<quadrel_io::Colors> = &it.colors;let _: &quadrel_io::ClassNames = &it.names;let _: &quadrel_io::Georef = &it.georef;let _: &Vec<String> = &it.notes; it }
fn Raster_906() where quadrel_io::Raster: quadrel_io::RasterSource {}
fn Tiled_measure<'this>(p0: &'this quadrel_io::Tiled<'_>, p1: quadrel::Connectivity) -> Result<quadrel_io::Measures, quadrel_io::Error>  { quadrel_io::Tiled::measure(p0, p1) }
}
