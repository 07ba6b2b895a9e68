//! A program that uses every public item of release 0.1.0. It must go on compiling.
//!
//! `tests/guard/record.py` wrote it. Do not edit it.

mod uses_quadrel {
fn Agreement(it: quadrel::Agreement) -> quadrel::Agreement  { let _: &quadrel::Value = &it.value;let _: &[u64; 2] = &it.areas;let _: &u64 = &it.intersection; it }
fn Agreement_iou<'this>(p0: &'this quadrel::Agreement) -> f64  { quadrel::Agreement::iou(p0) }
fn Agreement_dice<'this>(p0: &'this quadrel::Agreement) -> f64  { quadrel::Agreement::dice(p0) }
fn Agreement_0() where quadrel::Agreement: Send {}
fn Agreement_1() where quadrel::Agreement: Sync {}
fn Agreement_2() where quadrel::Agreement: Unpin {}
fn Agreement_3() where quadrel::Agreement: std::panic::UnwindSafe {}
fn Agreement_4() where quadrel::Agreement: std::panic::RefUnwindSafe {}
fn Agreement_5() where quadrel::Agreement: Clone {}
fn Agreement_6() where quadrel::Agreement: Copy {}
fn Agreement_7() where quadrel::Agreement: std::fmt::Debug {}
fn Agreement_8() where quadrel::Agreement: PartialEq {}
fn Agreement_9() where quadrel::Agreement: Eq {}
fn Coarsening(it: quadrel::Coarsening) -> quadrel::Coarsening { match it { quadrel::Coarsening::Any => quadrel::Coarsening::Any, quadrel::Coarsening::All => quadrel::Coarsening::All, quadrel::Coarsening::Majority => quadrel::Coarsening::Majority, other => other } }
const _: () = assert!(quadrel::Coarsening::Any as isize == 0);
const _: () = assert!(quadrel::Coarsening::All as isize == 1);
const _: () = assert!(quadrel::Coarsening::Majority as isize == 2);
fn Coarsening_10() where quadrel::Coarsening: Send {}
fn Coarsening_11() where quadrel::Coarsening: Sync {}
fn Coarsening_12() where quadrel::Coarsening: Unpin {}
fn Coarsening_13() where quadrel::Coarsening: std::panic::UnwindSafe {}
fn Coarsening_14() where quadrel::Coarsening: std::panic::RefUnwindSafe {}
fn Coarsening_15() where quadrel::Coarsening: Clone {}
fn Coarsening_16() where quadrel::Coarsening: Copy {}
fn Coarsening_17() where quadrel::Coarsening: std::fmt::Debug {}
fn Coarsening_18() where quadrel::Coarsening: PartialEq {}
fn Coarsening_19() where quadrel::Coarsening: Eq {}
fn Coarsening_20() where quadrel::Coarsening: std::hash::Hash {}
fn Orientation(it: quadrel::Orientation) -> quadrel::Orientation { match it { quadrel::Orientation::FlipHorizontal => quadrel::Orientation::FlipHorizontal, quadrel::Orientation::FlipVertical => quadrel::Orientation::FlipVertical, quadrel::Orientation::Clockwise => quadrel::Orientation::Clockwise, quadrel::Orientation::HalfTurn => quadrel::Orientation::HalfTurn, quadrel::Orientation::CounterClockwise => quadrel::Orientation::CounterClockwise, quadrel::Orientation::Transpose => quadrel::Orientation::Transpose, quadrel::Orientation::AntiTranspose => quadrel::Orientation::AntiTranspose } }
const _: () = assert!(quadrel::Orientation::FlipHorizontal as isize == 0);
const _: () = assert!(quadrel::Orientation::FlipVertical as isize == 1);
const _: () = assert!(quadrel::Orientation::Clockwise as isize == 2);
const _: () = assert!(quadrel::Orientation::HalfTurn as isize == 3);
const _: () = assert!(quadrel::Orientation::CounterClockwise as isize == 4);
const _: () = assert!(quadrel::Orientation::Transpose as isize == 5);
const _: () = assert!(quadrel::Orientation::AntiTranspose as isize == 6);
fn Orientation_21() where quadrel::Orientation: Send {}
fn Orientation_22() where quadrel::Orientation: Sync {}
fn Orientation_23() where quadrel::Orientation: Unpin {}
fn Orientation_24() where quadrel::Orientation: std::panic::UnwindSafe {}
fn Orientation_25() where quadrel::Orientation: std::panic::RefUnwindSafe {}
fn Orientation_26() where quadrel::Orientation: Clone {}
fn Orientation_27() where quadrel::Orientation: Copy {}
fn Orientation_28() where quadrel::Orientation: std::fmt::Debug {}
fn Orientation_29() where quadrel::Orientation: PartialEq {}
fn Orientation_30() where quadrel::Orientation: Eq {}
fn Orientation_31() where quadrel::Orientation: std::hash::Hash {}
fn Refinement(it: quadrel::Refinement) -> quadrel::Refinement { match it { quadrel::Refinement::BlackLeaves => quadrel::Refinement::BlackLeaves, quadrel::Refinement::AllLeaves => quadrel::Refinement::AllLeaves, other => other } }
const _: () = assert!(quadrel::Refinement::BlackLeaves as isize == 0);
const _: () = assert!(quadrel::Refinement::AllLeaves as isize == 1);
fn Refinement_32() where quadrel::Refinement: Send {}
fn Refinement_33() where quadrel::Refinement: Sync {}
fn Refinement_34() where quadrel::Refinement: Unpin {}
fn Refinement_35() where quadrel::Refinement: std::panic::UnwindSafe {}
fn Refinement_36() where quadrel::Refinement: std::panic::RefUnwindSafe {}
fn Refinement_37() where quadrel::Refinement: Clone {}
fn Refinement_38() where quadrel::Refinement: Copy {}
fn Refinement_39() where quadrel::Refinement: std::fmt::Debug {}
fn Refinement_40() where quadrel::Refinement: PartialEq {}
fn Refinement_41() where quadrel::Refinement: Eq {}
fn Refinement_42() where quadrel::Refinement: std::hash::Hash {}
fn Class(it: quadrel::Class) -> quadrel::Class  {  it }
fn Class_value<'this>(p0: &'this quadrel::Class) -> quadrel::Value  { quadrel::Class::value(p0) }
fn Class_area<'this>(p0: &'this quadrel::Class) -> u64  { quadrel::Class::area(p0) }
fn Class_perimeter<'this>(p0: &'this quadrel::Class) -> u64  { quadrel::Class::perimeter(p0) }
fn Class_centroid<'this>(p0: &'this quadrel::Class) -> [f64; 2]  { quadrel::Class::centroid(p0) }
fn Class_bounds<'this>(p0: &'this quadrel::Class) -> quadrel::Rect  { quadrel::Class::bounds(p0) }
fn Class_components<'this>(p0: &'this quadrel::Class) -> u64  { quadrel::Class::components(p0) }
fn Class_euler<'this>(p0: &'this quadrel::Class) -> i64  { quadrel::Class::euler(p0) }
fn Class_43() where quadrel::Class: Send {}
fn Class_44() where quadrel::Class: Sync {}
fn Class_45() where quadrel::Class: Unpin {}
fn Class_46() where quadrel::Class: std::panic::UnwindSafe {}
fn Class_47() where quadrel::Class: std::panic::RefUnwindSafe {}
fn Class_48() where quadrel::Class: Clone {}
fn Class_49() where quadrel::Class: Copy {}
fn Class_50() where quadrel::Class: std::fmt::Debug {}
fn Class_51() where quadrel::Class: PartialEq {}
fn Class_52() where quadrel::Class: Eq {}
fn Component(it: quadrel::Component) -> quadrel::Component  {  it }
fn Component_value<'this>(p0: &'this quadrel::Component) -> quadrel::Value  { quadrel::Component::value(p0) }
fn Component_area<'this>(p0: &'this quadrel::Component) -> u64  { quadrel::Component::area(p0) }
fn Component_perimeter<'this>(p0: &'this quadrel::Component) -> u64  { quadrel::Component::perimeter(p0) }
fn Component_centroid<'this>(p0: &'this quadrel::Component) -> [f64; 2]  { quadrel::Component::centroid(p0) }
fn Component_bounds<'this>(p0: &'this quadrel::Component) -> quadrel::Rect  { quadrel::Component::bounds(p0) }
fn Component_holes<'this>(p0: &'this quadrel::Component) -> u64  { quadrel::Component::holes(p0) }
fn Component_53() where quadrel::Component: Send {}
fn Component_54() where quadrel::Component: Sync {}
fn Component_55() where quadrel::Component: Unpin {}
fn Component_56() where quadrel::Component: std::panic::UnwindSafe {}
fn Component_57() where quadrel::Component: std::panic::RefUnwindSafe {}
fn Component_58() where quadrel::Component: Clone {}
fn Component_59() where quadrel::Component: Copy {}
fn Component_60() where quadrel::Component: std::fmt::Debug {}
fn Component_61() where quadrel::Component: PartialEq {}
fn Component_62() where quadrel::Component: Eq {}
fn Moments(it: quadrel::Moments) -> quadrel::Moments  { let _: &f64 = &it.xx;let _: &f64 = &it.xy;let _: &f64 = &it.yy; it }
fn Moments_orientation(p0: quadrel::Moments) -> f64  { quadrel::Moments::orientation(p0) }
fn Moments_axis_lengths(p0: quadrel::Moments) -> [f64; 2]  { quadrel::Moments::axis_lengths(p0) }
fn Moments_63() where quadrel::Moments: Send {}
fn Moments_64() where quadrel::Moments: Sync {}
fn Moments_65() where quadrel::Moments: Unpin {}
fn Moments_66() where quadrel::Moments: std::panic::UnwindSafe {}
fn Moments_67() where quadrel::Moments: std::panic::RefUnwindSafe {}
fn Moments_68() where quadrel::Moments: Clone {}
fn Moments_69() where quadrel::Moments: Copy {}
fn Moments_70() where quadrel::Moments: std::fmt::Debug {}
fn Moments_71() where quadrel::Moments: Default {}
fn Moments_72() where quadrel::Moments: PartialEq {}
fn SieveRule(it: quadrel::SieveRule) -> quadrel::SieveRule { match it { quadrel::SieveRule::Thorough => quadrel::SieveRule::Thorough, quadrel::SieveRule::Gdal => quadrel::SieveRule::Gdal, other => other } }
const _: () = assert!(quadrel::SieveRule::Thorough as isize == 0);
const _: () = assert!(quadrel::SieveRule::Gdal as isize == 1);
fn SieveRule_73() where quadrel::SieveRule: Send {}
fn SieveRule_74() where quadrel::SieveRule: Sync {}
fn SieveRule_75() where quadrel::SieveRule: Unpin {}
fn SieveRule_76() where quadrel::SieveRule: std::panic::UnwindSafe {}
fn SieveRule_77() where quadrel::SieveRule: std::panic::RefUnwindSafe {}
fn SieveRule_78() where quadrel::SieveRule: Clone {}
fn SieveRule_79() where quadrel::SieveRule: Copy {}
fn SieveRule_80() where quadrel::SieveRule: std::fmt::Debug {}
fn SieveRule_81() where quadrel::SieveRule: Default {}
fn SieveRule_82() where quadrel::SieveRule: PartialEq {}
fn SieveRule_83() where quadrel::SieveRule: Eq {}
fn SieveRule_84() where quadrel::SieveRule: std::hash::Hash {}
fn Block(it: quadrel::Block) -> quadrel::Block  {  it }
const _: u8 = quadrel::Block::MAX_LEVEL;
fn Block_new(p0: u32, p1: u32, p2: u8) -> Option<quadrel::Block>  { quadrel::Block::new(p0, p1, p2) }
fn Block_containing(p0: u32, p1: u32, p2: u8) -> Option<quadrel::Block>  { quadrel::Block::containing(p0, p1, p2) }
fn Block_x(p0: quadrel::Block) -> u32  { quadrel::Block::x(p0) }
fn Block_y(p0: quadrel::Block) -> u32  { quadrel::Block::y(p0) }
fn Block_level(p0: quadrel::Block) -> u8  { quadrel::Block::level(p0) }
fn Block_side(p0: quadrel::Block) -> u32  { quadrel::Block::side(p0) }
fn Block_area(p0: quadrel::Block) -> u64  { quadrel::Block::area(p0) }
fn Block_rect(p0: quadrel::Block) -> quadrel::Rect  { quadrel::Block::rect(p0) }
fn Block_parent(p0: quadrel::Block) -> Option<quadrel::Block>  { quadrel::Block::parent(p0) }
fn Block_quadrant(p0: quadrel::Block) -> Option<quadrel::Quadrant>  { quadrel::Block::quadrant(p0) }
fn Block_children(p0: quadrel::Block) -> Option<[quadrel::Block; 4]>  { quadrel::Block::children(p0) }
fn Block_child(p0: quadrel::Block, p1: quadrel::Quadrant) -> Option<quadrel::Block>  { quadrel::Block::child(p0, p1) }
fn Block_contains(p0: quadrel::Block, p1: quadrel::Block) -> bool  { quadrel::Block::contains(p0, p1) }
fn Block_neighbor(p0: quadrel::Block, p1: quadrel::Direction) -> Option<quadrel::Block>  { quadrel::Block::neighbor(p0, p1) }
fn Block_85() where quadrel::Block: Send {}
fn Block_86() where quadrel::Block: Sync {}
fn Block_87() where quadrel::Block: Unpin {}
fn Block_88() where quadrel::Block: std::panic::UnwindSafe {}
fn Block_89() where quadrel::Block: std::panic::RefUnwindSafe {}
fn Block_90() where quadrel::Block: Clone {}
fn Block_91() where quadrel::Block: Copy {}
fn Block_92() where quadrel::Block: PartialEq {}
fn Block_93() where quadrel::Block: Eq {}
fn Block_94() where quadrel::Block: PartialOrd {}
fn Block_95() where quadrel::Block: Ord {}
fn Block_96() where quadrel::Block: std::hash::Hash {}
fn Block_97() where quadrel::Block: std::fmt::Debug {}
fn Chain(it: quadrel::Chain) -> quadrel::Chain  {  it }
fn Chain_from_runs(p0: [u32; 2], p1: impl IntoIterator<Item = (u8, u32, )>) -> Result<quadrel::Chain, quadrel::Error>  { quadrel::Chain::from_runs(p0, p1) }
fn Chain_parse(p0: [u32; 2], p1: & str) -> Result<quadrel::Chain, quadrel::Error>  { quadrel::Chain::parse(p0, p1) }
fn Chain_start<'this>(p0: &'this quadrel::Chain) -> [u32; 2]  { quadrel::Chain::start(p0) }
fn Chain_corners<'this>(p0: &'this quadrel::Chain) -> &'this [[u32; 2]]  { quadrel::Chain::corners(p0) }
fn Chain_kind<'this>(p0: &'this quadrel::Chain) -> quadrel::ChainKind  { quadrel::Chain::kind(p0) }
fn Chain_length<'this>(p0: &'this quadrel::Chain) -> u64  { quadrel::Chain::length(p0) }
fn Chain_runs<'this>(p0: &'this quadrel::Chain) -> impl Iterator<Item = (u8, u32, )>  { quadrel::Chain::runs(p0) }
fn Chain_digits<'this>(p0: &'this quadrel::Chain) -> impl Iterator<Item = u8>  { quadrel::Chain::digits(p0) }
fn Chain_freeman<'this>(p0: &'this quadrel::Chain) -> ([u32; 2], impl Iterator<Item = u8>, )  { quadrel::Chain::freeman(p0) }
fn Chain_98() where quadrel::Chain: Send {}
fn Chain_99() where quadrel::Chain: Sync {}
fn Chain_100() where quadrel::Chain: Unpin {}
fn Chain_101() where quadrel::Chain: std::panic::UnwindSafe {}
fn Chain_102() where quadrel::Chain: std::panic::RefUnwindSafe {}
fn Chain_103() where quadrel::Chain: Clone {}
fn Chain_104() where quadrel::Chain: std::fmt::Debug {}
fn Chain_105() where quadrel::Chain: PartialEq {}
fn Chain_106() where quadrel::Chain: Eq {}
fn Chain_107() where quadrel::Chain: std::hash::Hash {}
fn Chain_108() where quadrel::Chain: std::fmt::Display {}
fn ChainKind(it: quadrel::ChainKind) -> quadrel::ChainKind { match it { quadrel::ChainKind::Outer => quadrel::ChainKind::Outer, quadrel::ChainKind::Hole => quadrel::ChainKind::Hole } }
const _: () = assert!(quadrel::ChainKind::Outer as isize == 0);
const _: () = assert!(quadrel::ChainKind::Hole as isize == 1);
fn ChainKind_109() where quadrel::ChainKind: Send {}
fn ChainKind_110() where quadrel::ChainKind: Sync {}
fn ChainKind_111() where quadrel::ChainKind: Unpin {}
fn ChainKind_112() where quadrel::ChainKind: std::panic::UnwindSafe {}
fn ChainKind_113() where quadrel::ChainKind: std::panic::RefUnwindSafe {}
fn ChainKind_114() where quadrel::ChainKind: Clone {}
fn ChainKind_115() where quadrel::ChainKind: Copy {}
fn ChainKind_116() where quadrel::ChainKind: std::fmt::Debug {}
fn ChainKind_117() where quadrel::ChainKind: PartialEq {}
fn ChainKind_118() where quadrel::ChainKind: Eq {}
fn ChainKind_119() where quadrel::ChainKind: std::hash::Hash {}
fn Feature(it: quadrel::Feature) -> quadrel::Feature  {  it }
fn Feature_id<'this>(p0: &'this quadrel::Feature) -> u64  { quadrel::Feature::id(p0) }
fn Feature_value<'this>(p0: &'this quadrel::Feature) -> quadrel::Value  { quadrel::Feature::value(p0) }
fn Feature_area<'this>(p0: &'this quadrel::Feature) -> u64  { quadrel::Feature::area(p0) }
fn Feature_perimeter<'this>(p0: &'this quadrel::Feature) -> u64  { quadrel::Feature::perimeter(p0) }
fn Feature_vertex_count<'this>(p0: &'this quadrel::Feature) -> usize  { quadrel::Feature::vertex_count(p0) }
fn Feature_polygons<'this>(p0: &'this quadrel::Feature) -> impl ExactSizeIterator<Item = quadrel::Polygon<'this>>  { quadrel::Feature::polygons(p0) }
fn Feature_120() where quadrel::Feature: Send {}
fn Feature_121() where quadrel::Feature: Sync {}
fn Feature_122() where quadrel::Feature: Unpin {}
fn Feature_123() where quadrel::Feature: std::panic::UnwindSafe {}
fn Feature_124() where quadrel::Feature: std::panic::RefUnwindSafe {}
fn Feature_125() where quadrel::Feature: Clone {}
fn Feature_126() where quadrel::Feature: std::fmt::Debug {}
fn Feature_127() where quadrel::Feature: Default {}
fn Feature_128() where quadrel::Feature: PartialEq {}
fn Feature_129() where quadrel::Feature: Eq {}
fn Grouping(it: quadrel::Grouping) -> quadrel::Grouping { match it { quadrel::Grouping::Component(field_0) => { let _: &quadrel::Connectivity = &field_0; quadrel::Grouping::Component(field_0) }, quadrel::Grouping::Value => quadrel::Grouping::Value, other => other } }
fn Grouping_130() where quadrel::Grouping: Send {}
fn Grouping_131() where quadrel::Grouping: Sync {}
fn Grouping_132() where quadrel::Grouping: Unpin {}
fn Grouping_133() where quadrel::Grouping: std::panic::UnwindSafe {}
fn Grouping_134() where quadrel::Grouping: std::panic::RefUnwindSafe {}
fn Grouping_135() where quadrel::Grouping: Clone {}
fn Grouping_136() where quadrel::Grouping: Copy {}
fn Grouping_137() where quadrel::Grouping: std::fmt::Debug {}
fn Grouping_138() where quadrel::Grouping: PartialEq {}
fn Grouping_139() where quadrel::Grouping: Eq {}
fn Grouping_140() where quadrel::Grouping: std::hash::Hash {}
fn Polygon<'a>(it: quadrel::Polygon<'a>) -> quadrel::Polygon<'a>  {  it }
fn Polygon_rings<'a>(p0: quadrel::Polygon<'a>) -> impl ExactSizeIterator<Item = &'a [[u32; 2]]>  { quadrel::Polygon::rings(p0) }
fn Polygon_141<'a>(_: quadrel::Polygon<'a>)  { fn is<S: Send>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_142<'a>(_: quadrel::Polygon<'a>)  { fn is<S: Sync>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_143<'a>(_: quadrel::Polygon<'a>)  { fn is<S: Unpin>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_144<'a>(_: quadrel::Polygon<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_145<'a>(_: quadrel::Polygon<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_146<'a>(_: quadrel::Polygon<'a>)  { fn is<S: Clone>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_147<'a>(_: quadrel::Polygon<'a>)  { fn is<S: Copy>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygon_148<'a>(_: quadrel::Polygon<'a>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel::Polygon<'a>>(); }
fn Polygons(it: quadrel::Polygons) -> quadrel::Polygons  {  it }
fn Polygons_simplified(p0: quadrel::Polygons, p1: f64) -> quadrel::Polygons  { quadrel::Polygons::simplified(p0, p1) }
fn Polygons_len<'this>(p0: &'this quadrel::Polygons) -> usize  { quadrel::Polygons::len(p0) }
fn Polygons_is_empty<'this>(p0: &'this quadrel::Polygons) -> bool  { quadrel::Polygons::is_empty(p0) }
fn Polygons_frame<'this>(p0: &'this quadrel::Polygons) -> quadrel::Frame  { quadrel::Polygons::frame(p0) }
fn Polygons_grouping<'this>(p0: &'this quadrel::Polygons) -> quadrel::Grouping  { quadrel::Polygons::grouping(p0) }
fn Polygons_values<'this>(p0: &'this quadrel::Polygons) -> &'this [quadrel::Value]  { quadrel::Polygons::values(p0) }
fn Polygons_get<'this>(p0: &'this quadrel::Polygons, p1: usize) -> Option<quadrel::Feature>  { quadrel::Polygons::get(p0, p1) }
fn Polygons_iter<'this>(p0: &'this quadrel::Polygons) -> impl ExactSizeIterator<Item = quadrel::Feature>  { quadrel::Polygons::iter(p0) }
fn Polygons_for_each_in<'this>(p0: &'this quadrel::Polygons, p1: std::ops::Range<usize>, p2: impl FnMut(& quadrel::Feature))   { quadrel::Polygons::for_each_in(p0, p1, p2) }
fn Polygons_149() where quadrel::Polygons: Send {}
fn Polygons_150() where quadrel::Polygons: Sync {}
fn Polygons_151() where quadrel::Polygons: Unpin {}
fn Polygons_152() where quadrel::Polygons: std::panic::UnwindSafe {}
fn Polygons_153() where quadrel::Polygons: std::panic::RefUnwindSafe {}
fn Polygons_154() where quadrel::Polygons: std::fmt::Debug {}
fn Rasterizer(it: quadrel::Rasterizer) -> quadrel::Rasterizer  {  it }
fn Rasterizer_new(p0: quadrel::Frame) -> quadrel::Rasterizer  { quadrel::Rasterizer::new(p0) }
fn Rasterizer_memory_limit(p0: quadrel::Rasterizer, p1: u64) -> quadrel::Rasterizer  { quadrel::Rasterizer::memory_limit(p0, p1) }
fn Rasterizer_add<'this>(p0: &'this mut quadrel::Rasterizer, p1: & [impl AsRef<[[f64; 2]]>], p2: quadrel::Value) -> Result<(), quadrel::Error>  { quadrel::Rasterizer::add(p0, p1, p2) }
fn Rasterizer_finish(p0: quadrel::Rasterizer) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::Rasterizer::finish(p0) }
fn Rasterizer_155() where quadrel::Rasterizer: Send {}
fn Rasterizer_156() where quadrel::Rasterizer: Sync {}
fn Rasterizer_157() where quadrel::Rasterizer: Unpin {}
fn Rasterizer_158() where quadrel::Rasterizer: std::panic::UnwindSafe {}
fn Rasterizer_159() where quadrel::Rasterizer: std::panic::RefUnwindSafe {}
fn Rasterizer_160() where quadrel::Rasterizer: std::fmt::Debug {}
fn Step(it: quadrel::Step) -> quadrel::Step  { let _: &quadrel::Block = &it.black;let _: &Option<quadrel::Block> = &it.white;let _: &quadrel::Side = &it.side;let _: &u32 = &it.length; it }
fn Step_161() where quadrel::Step: Send {}
fn Step_162() where quadrel::Step: Sync {}
fn Step_163() where quadrel::Step: Unpin {}
fn Step_164() where quadrel::Step: std::panic::UnwindSafe {}
fn Step_165() where quadrel::Step: std::panic::RefUnwindSafe {}
fn Step_166() where quadrel::Step: Clone {}
fn Step_167() where quadrel::Step: Copy {}
fn Step_168() where quadrel::Step: std::fmt::Debug {}
fn Step_169() where quadrel::Step: PartialEq {}
fn Step_170() where quadrel::Step: Eq {}
fn Step_171() where quadrel::Step: std::hash::Hash {}
fn Builder(it: quadrel::Builder) -> quadrel::Builder  {  it }
fn Builder_paste<'this>(p0: &'this quadrel::Builder, p1: & quadrel::LabelMap, p2: [u32; 2]) -> Result<(), quadrel::Error>  { quadrel::Builder::paste(p0, p1, p2) }
fn Builder_add<'this, T>(p0: &'this quadrel::Builder, p1: quadrel::Tile<'_, T>, p2: impl Fn(T) -> Option<quadrel::Value> + Sync) -> Result<(), quadrel::Error> where T: quadrel::Sample { quadrel::Builder::add(p0, p1, p2) }
fn Builder_new(p0: quadrel::Frame) -> quadrel::Builder  { quadrel::Builder::new(p0) }
fn Builder_memory_limit(p0: quadrel::Builder, p1: u64) -> quadrel::Builder  { quadrel::Builder::memory_limit(p0, p1) }
fn Builder_frame<'this>(p0: &'this quadrel::Builder) -> quadrel::Frame  { quadrel::Builder::frame(p0) }
fn Builder_part<'this, R, E>(p0: &'this quadrel::Builder, p1: impl FnOnce(& mut quadrel::Part<'_>) -> Result<R, E>) -> Result<R, E> where R: , E: From<quadrel::Error> { quadrel::Builder::part(p0, p1) }
fn Builder_finish(p0: quadrel::Builder) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::Builder::finish(p0) }
fn Builder_172() where quadrel::Builder: Send {}
fn Builder_173() where quadrel::Builder: Sync {}
fn Builder_174() where quadrel::Builder: Unpin {}
fn Builder_175() where quadrel::Builder: std::panic::UnwindSafe {}
fn Builder_176() where quadrel::Builder: std::panic::RefUnwindSafe {}
fn Builder_177() where quadrel::Builder: std::fmt::Debug {}
fn Part<'a>(it: quadrel::Part<'a>) -> quadrel::Part<'a>  {  it }
fn Part_add<'this, 'a, T>(p0: &'this mut quadrel::Part<'a>, p1: quadrel::Tile<'_, T>, p2: impl FnMut(T) -> Option<quadrel::Value>) -> Result<(), quadrel::Error> where T: quadrel::Sample { quadrel::Part::add(p0, p1, p2) }
fn Part_fill<'this, 'a>(p0: &'this mut quadrel::Part<'a>, p1: quadrel::Rect, p2: quadrel::Value) -> Result<(), quadrel::Error>  { quadrel::Part::fill(p0, p1, p2) }
fn Part_178<'a>(_: quadrel::Part<'a>)  { fn is<S: Send>() {} is::<quadrel::Part<'a>>(); }
fn Part_179<'a>(_: quadrel::Part<'a>)  { fn is<S: Sync>() {} is::<quadrel::Part<'a>>(); }
fn Part_180<'a>(_: quadrel::Part<'a>)  { fn is<S: Unpin>() {} is::<quadrel::Part<'a>>(); }
fn Part_181<'a>(_: quadrel::Part<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel::Part<'a>>(); }
fn Part_182<'a>(_: quadrel::Part<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel::Part<'a>>(); }
fn Part_183(_: quadrel::Part<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel::Part<'_>>(); }
fn Sample_is_Default<T: quadrel::Sample>() { fn is<T: Default>() {} is::<T>(); }
fn Sample_is_PartialEq<T: quadrel::Sample>() { fn is<T: PartialEq>() {} is::<T>(); }
fn Sample_is_Send<T: quadrel::Sample>() { fn is<T: Send>() {} is::<T>(); }
fn Sample_is_Sync<T: quadrel::Sample>() { fn is<T: Sync>() {} is::<T>(); }
fn Sample_184() where bool: quadrel::Sample {}
fn Sample_185() where u8: quadrel::Sample {}
fn Sample_186() where i8: quadrel::Sample {}
fn Sample_187() where u16: quadrel::Sample {}
fn Sample_188() where i16: quadrel::Sample {}
fn Sample_189() where u32: quadrel::Sample {}
fn Sample_190() where i32: quadrel::Sample {}
fn Sample_191() where f32: quadrel::Sample {}
fn Sample_192() where u64: quadrel::Sample {}
fn Sample_193() where i64: quadrel::Sample {}
fn Sample_194() where f64: quadrel::Sample {}
fn Tile<'a, T>(it: quadrel::Tile<'a, T>) -> quadrel::Tile<'a, T> where T:  {  it }
fn Tile_new<'a, T>(p0: quadrel::Rect, p1: &'a [T], p2: usize) -> Result<quadrel::Tile<'a, T>, quadrel::Error> where T: quadrel::Sample { quadrel::Tile::new(p0, p1, p2) }
fn Tile_masked<'a, T>(p0: quadrel::Tile<'a, T>, p1: &'a [u8]) -> Result<quadrel::Tile<'a, T>, quadrel::Error> where T: quadrel::Sample { quadrel::Tile::masked(p0, p1) }
fn Tile_195<'a, T>(_: quadrel::Tile<'a, T>) where T: , T: Sync { fn is<S: Send>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_196<'a, T>(_: quadrel::Tile<'a, T>) where T: , T: Sync { fn is<S: Sync>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_197<'a, T>(_: quadrel::Tile<'a, T>) where T:  { fn is<S: Unpin>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_198<'a, T>(_: quadrel::Tile<'a, T>) where T: , T: std::panic::RefUnwindSafe { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_199<'a, T>(_: quadrel::Tile<'a, T>) where T: , T: std::panic::RefUnwindSafe { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_200<'a, T>(_: quadrel::Tile<'a, T>) where T: Clone { fn is<S: Clone>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_201<'a, T>(_: quadrel::Tile<'a, T>) where T: Copy { fn is<S: Copy>() {} is::<quadrel::Tile<'a, T>>(); }
fn Tile_202<'a, T>(_: quadrel::Tile<'a, T>) where T: std::fmt::Debug { fn is<S: std::fmt::Debug>() {} is::<quadrel::Tile<'a, T>>(); }
fn Code(it: quadrel::Code) -> quadrel::Code  {  it }
fn Code_new(p0: quadrel::Block, p1: u8) -> Option<quadrel::Code>  { quadrel::Code::new(p0, p1) }
const fn Code_block(p0: quadrel::Code) -> quadrel::Block  { quadrel::Code::block(p0) }
const fn Code_root_level(p0: quadrel::Code) -> u8  { quadrel::Code::root_level(p0) }
fn Code_neighbor(p0: quadrel::Code, p1: quadrel::Direction) -> Option<quadrel::Code>  { quadrel::Code::neighbor(p0, p1) }
fn Code_has_inner_neighbor(p0: quadrel::Code, p1: quadrel::Direction) -> bool  { quadrel::Code::has_inner_neighbor(p0, p1) }
fn Code_larger_neighbors(p0: quadrel::Code, p1: quadrel::Direction) -> impl Iterator<Item = quadrel::Code>  { quadrel::Code::larger_neighbors(p0, p1) }
fn Code_smaller_neighbors(p0: quadrel::Code, p1: quadrel::Direction, p2: u8) -> impl Iterator<Item = quadrel::Code>  { quadrel::Code::smaller_neighbors(p0, p1, p2) }
fn Code_blocks_before(p0: quadrel::Code, p1: quadrel::Code) -> impl Iterator<Item = quadrel::Code>  { quadrel::Code::blocks_before(p0, p1) }
fn Code_203() where quadrel::Code: Send {}
fn Code_204() where quadrel::Code: Sync {}
fn Code_205() where quadrel::Code: Unpin {}
fn Code_206() where quadrel::Code: std::panic::UnwindSafe {}
fn Code_207() where quadrel::Code: std::panic::RefUnwindSafe {}
fn Code_208() where quadrel::Code: Clone {}
fn Code_209() where quadrel::Code: Copy {}
fn Code_210() where quadrel::Code: PartialEq {}
fn Code_211() where quadrel::Code: Eq {}
fn Code_212() where quadrel::Code: PartialOrd {}
fn Code_213() where quadrel::Code: Ord {}
fn Code_214() where quadrel::Code: std::hash::Hash {}
fn Code_215() where quadrel::Code: std::fmt::Display {}
fn Code_216() where quadrel::Code: std::fmt::Debug {}
fn Code_217() where quadrel::Code: std::str::FromStr<Err = quadrel::ParseCodeError> {}
fn ParseCodeError(it: quadrel::ParseCodeError) -> quadrel::ParseCodeError  {  it }
fn ParseCodeError_218() where quadrel::ParseCodeError: Send {}
fn ParseCodeError_219() where quadrel::ParseCodeError: Sync {}
fn ParseCodeError_220() where quadrel::ParseCodeError: Unpin {}
fn ParseCodeError_221() where quadrel::ParseCodeError: std::panic::UnwindSafe {}
fn ParseCodeError_222() where quadrel::ParseCodeError: std::panic::RefUnwindSafe {}
fn ParseCodeError_223() where quadrel::ParseCodeError: Clone {}
fn ParseCodeError_224() where quadrel::ParseCodeError: std::fmt::Debug {}
fn ParseCodeError_225() where quadrel::ParseCodeError: PartialEq {}
fn ParseCodeError_226() where quadrel::ParseCodeError: Eq {}
fn ParseCodeError_227() where quadrel::ParseCodeError: std::error::Error {}
fn ParseCodeError_228() where quadrel::ParseCodeError: std::fmt::Display {}
fn ParseCodeError_229() where quadrel::Error: From<quadrel::ParseCodeError> {}
fn Connectivity(it: quadrel::Connectivity) -> quadrel::Connectivity { match it { quadrel::Connectivity::Four => quadrel::Connectivity::Four, quadrel::Connectivity::Eight => quadrel::Connectivity::Eight } }
const _: () = assert!(quadrel::Connectivity::Four as isize == 0);
const _: () = assert!(quadrel::Connectivity::Eight as isize == 1);
fn Connectivity_230() where quadrel::Connectivity: Send {}
fn Connectivity_231() where quadrel::Connectivity: Sync {}
fn Connectivity_232() where quadrel::Connectivity: Unpin {}
fn Connectivity_233() where quadrel::Connectivity: std::panic::UnwindSafe {}
fn Connectivity_234() where quadrel::Connectivity: std::panic::RefUnwindSafe {}
fn Connectivity_235() where quadrel::Connectivity: Clone {}
fn Connectivity_236() where quadrel::Connectivity: Copy {}
fn Connectivity_237() where quadrel::Connectivity: std::fmt::Debug {}
fn Connectivity_238() where quadrel::Connectivity: Default {}
fn Connectivity_239() where quadrel::Connectivity: PartialEq {}
fn Connectivity_240() where quadrel::Connectivity: Eq {}
fn Connectivity_241() where quadrel::Connectivity: std::hash::Hash {}
fn Direction(it: quadrel::Direction) -> quadrel::Direction { match it { quadrel::Direction::North => quadrel::Direction::North, quadrel::Direction::NorthEast => quadrel::Direction::NorthEast, quadrel::Direction::East => quadrel::Direction::East, quadrel::Direction::SouthEast => quadrel::Direction::SouthEast, quadrel::Direction::South => quadrel::Direction::South, quadrel::Direction::SouthWest => quadrel::Direction::SouthWest, quadrel::Direction::West => quadrel::Direction::West, quadrel::Direction::NorthWest => quadrel::Direction::NorthWest } }
const _: () = assert!(quadrel::Direction::North as isize == 0);
const _: () = assert!(quadrel::Direction::NorthEast as isize == 1);
const _: () = assert!(quadrel::Direction::East as isize == 2);
const _: () = assert!(quadrel::Direction::SouthEast as isize == 3);
const _: () = assert!(quadrel::Direction::South as isize == 4);
const _: () = assert!(quadrel::Direction::SouthWest as isize == 5);
const _: () = assert!(quadrel::Direction::West as isize == 6);
const _: () = assert!(quadrel::Direction::NorthWest as isize == 7);
const _: [quadrel::Direction; 8] = quadrel::Direction::ALL;
const fn Direction_abbreviation(p0: quadrel::Direction) -> &'static str  { quadrel::Direction::abbreviation(p0) }
fn Direction_from_name(p0: & str) -> Option<quadrel::Direction>  { quadrel::Direction::from_name(p0) }
const fn Direction_offset(p0: quadrel::Direction) -> [i32; 2]  { quadrel::Direction::offset(p0) }
fn Direction_side(p0: quadrel::Direction) -> Option<quadrel::Side>  { quadrel::Direction::side(p0) }
fn Direction_corner(p0: quadrel::Direction) -> Option<quadrel::Quadrant>  { quadrel::Direction::corner(p0) }
fn Direction_242() where quadrel::Direction: Send {}
fn Direction_243() where quadrel::Direction: Sync {}
fn Direction_244() where quadrel::Direction: Unpin {}
fn Direction_245() where quadrel::Direction: std::panic::UnwindSafe {}
fn Direction_246() where quadrel::Direction: std::panic::RefUnwindSafe {}
fn Direction_247() where quadrel::Direction: Clone {}
fn Direction_248() where quadrel::Direction: Copy {}
fn Direction_249() where quadrel::Direction: std::fmt::Debug {}
fn Direction_250() where quadrel::Direction: PartialEq {}
fn Direction_251() where quadrel::Direction: Eq {}
fn Direction_252() where quadrel::Direction: PartialOrd {}
fn Direction_253() where quadrel::Direction: Ord {}
fn Direction_254() where quadrel::Direction: std::hash::Hash {}
fn Direction_255() where quadrel::Direction: From<quadrel::Side> {}
fn Direction_256() where quadrel::Direction: From<quadrel::Quadrant> {}
fn Quadrant(it: quadrel::Quadrant) -> quadrel::Quadrant { match it { quadrel::Quadrant::NorthWest => quadrel::Quadrant::NorthWest, quadrel::Quadrant::NorthEast => quadrel::Quadrant::NorthEast, quadrel::Quadrant::SouthWest => quadrel::Quadrant::SouthWest, quadrel::Quadrant::SouthEast => quadrel::Quadrant::SouthEast } }
const _: () = assert!(quadrel::Quadrant::NorthWest as isize == 0);
const _: () = assert!(quadrel::Quadrant::NorthEast as isize == 1);
const _: () = assert!(quadrel::Quadrant::SouthWest as isize == 2);
const _: () = assert!(quadrel::Quadrant::SouthEast as isize == 3);
const _: [quadrel::Quadrant; 4] = quadrel::Quadrant::ALL;
fn Quadrant_touches(p0: quadrel::Quadrant, p1: quadrel::Side) -> bool  { quadrel::Quadrant::touches(p0, p1) }
const fn Quadrant_reflect(p0: quadrel::Quadrant, p1: quadrel::Side) -> quadrel::Quadrant  { quadrel::Quadrant::reflect(p0, p1) }
const fn Quadrant_opposite(p0: quadrel::Quadrant) -> quadrel::Quadrant  { quadrel::Quadrant::opposite(p0) }
fn Quadrant_common_side(p0: quadrel::Quadrant, p1: quadrel::Quadrant) -> Option<quadrel::Side>  { quadrel::Quadrant::common_side(p0, p1) }
fn Quadrant_257() where quadrel::Quadrant: Send {}
fn Quadrant_258() where quadrel::Quadrant: Sync {}
fn Quadrant_259() where quadrel::Quadrant: Unpin {}
fn Quadrant_260() where quadrel::Quadrant: std::panic::UnwindSafe {}
fn Quadrant_261() where quadrel::Quadrant: std::panic::RefUnwindSafe {}
fn Quadrant_262() where quadrel::Quadrant: Clone {}
fn Quadrant_263() where quadrel::Quadrant: Copy {}
fn Quadrant_264() where quadrel::Quadrant: std::fmt::Debug {}
fn Quadrant_265() where quadrel::Quadrant: PartialEq {}
fn Quadrant_266() where quadrel::Quadrant: Eq {}
fn Quadrant_267() where quadrel::Quadrant: PartialOrd {}
fn Quadrant_268() where quadrel::Quadrant: Ord {}
fn Quadrant_269() where quadrel::Quadrant: std::hash::Hash {}
fn Quadrant_270() where quadrel::Direction: From<quadrel::Quadrant> {}
fn Side(it: quadrel::Side) -> quadrel::Side { match it { quadrel::Side::North => quadrel::Side::North, quadrel::Side::East => quadrel::Side::East, quadrel::Side::South => quadrel::Side::South, quadrel::Side::West => quadrel::Side::West } }
const _: () = assert!(quadrel::Side::North as isize == 0);
const _: () = assert!(quadrel::Side::East as isize == 1);
const _: () = assert!(quadrel::Side::South as isize == 2);
const _: () = assert!(quadrel::Side::West as isize == 3);
const _: [quadrel::Side; 4] = quadrel::Side::ALL;
const fn Side_clockwise(p0: quadrel::Side) -> quadrel::Side  { quadrel::Side::clockwise(p0) }
const fn Side_counter_clockwise(p0: quadrel::Side) -> quadrel::Side  { quadrel::Side::counter_clockwise(p0) }
const fn Side_opposite(p0: quadrel::Side) -> quadrel::Side  { quadrel::Side::opposite(p0) }
fn Side_corner(p0: quadrel::Side, p1: quadrel::Side) -> Option<quadrel::Quadrant>  { quadrel::Side::corner(p0, p1) }
const fn Side_link(p0: quadrel::Side) -> u8  { quadrel::Side::link(p0) }
const fn Side_quadrants(p0: quadrel::Side) -> [quadrel::Quadrant; 2]  { quadrel::Side::quadrants(p0) }
fn Side_271() where quadrel::Side: Send {}
fn Side_272() where quadrel::Side: Sync {}
fn Side_273() where quadrel::Side: Unpin {}
fn Side_274() where quadrel::Side: std::panic::UnwindSafe {}
fn Side_275() where quadrel::Side: std::panic::RefUnwindSafe {}
fn Side_276() where quadrel::Side: Clone {}
fn Side_277() where quadrel::Side: Copy {}
fn Side_278() where quadrel::Side: std::fmt::Debug {}
fn Side_279() where quadrel::Side: PartialEq {}
fn Side_280() where quadrel::Side: Eq {}
fn Side_281() where quadrel::Side: PartialOrd {}
fn Side_282() where quadrel::Side: Ord {}
fn Side_283() where quadrel::Side: std::hash::Hash {}
fn Side_284() where quadrel::Direction: From<quadrel::Side> {}
fn Border(it: quadrel::Border) -> quadrel::Border { match it { quadrel::Border::White => quadrel::Border::White, quadrel::Border::Black => quadrel::Border::Black } }
const _: () = assert!(quadrel::Border::White as isize == 0);
const _: () = assert!(quadrel::Border::Black as isize == 1);
fn Border_285() where quadrel::Border: Send {}
fn Border_286() where quadrel::Border: Sync {}
fn Border_287() where quadrel::Border: Unpin {}
fn Border_288() where quadrel::Border: std::panic::UnwindSafe {}
fn Border_289() where quadrel::Border: std::panic::RefUnwindSafe {}
fn Border_290() where quadrel::Border: Clone {}
fn Border_291() where quadrel::Border: Copy {}
fn Border_292() where quadrel::Border: std::fmt::Debug {}
fn Border_293() where quadrel::Border: PartialEq {}
fn Border_294() where quadrel::Border: Eq {}
fn Border_295() where quadrel::Border: std::hash::Hash {}
fn Content(it: quadrel::Content) -> quadrel::Content { match it { quadrel::Content::White => quadrel::Content::White, quadrel::Content::Black(field_0) => { let _: &quadrel::Value = &field_0; quadrel::Content::Black(field_0) }, quadrel::Content::Gray => quadrel::Content::Gray } }
const fn Content_value(p0: quadrel::Content) -> Option<quadrel::Value>  { quadrel::Content::value(p0) }
fn Content_296() where quadrel::Content: Send {}
fn Content_297() where quadrel::Content: Sync {}
fn Content_298() where quadrel::Content: Unpin {}
fn Content_299() where quadrel::Content: std::panic::UnwindSafe {}
fn Content_300() where quadrel::Content: std::panic::RefUnwindSafe {}
fn Content_301() where quadrel::Content: Clone {}
fn Content_302() where quadrel::Content: Copy {}
fn Content_303() where quadrel::Content: std::fmt::Debug {}
fn Content_304() where quadrel::Content: PartialEq {}
fn Content_305() where quadrel::Content: Eq {}
fn Content_306() where quadrel::Content: std::hash::Hash {}
fn Content_307() where quadrel::Content: From<Option<i128>> {}
fn Error(it: quadrel::Error) -> quadrel::Error { match it { quadrel::Error::FrameSize{width, height} => { let _: &u64 = &width;let _: &u64 = &height; quadrel::Error::FrameSize{width, height} }, quadrel::Error::OutsideFrame{rect, frame} => { let _: &quadrel::Rect = &rect;let _: &quadrel::Frame = &frame; quadrel::Error::OutsideFrame{rect, frame} }, quadrel::Error::SampleCount{expected, found} => { let _: &u64 = &expected;let _: &u64 = &found; quadrel::Error::SampleCount{expected, found} }, quadrel::Error::Overlap{x, y} => { let _: &u32 = &x;let _: &u32 = &y; quadrel::Error::Overlap{x, y} }, quadrel::Error::MemoryLimit{limit} => { let _: &u64 = &limit; quadrel::Error::MemoryLimit{limit} }, quadrel::Error::TooIntricate => quadrel::Error::TooIntricate, quadrel::Error::FrameMismatch{first, second} => { let _: &quadrel::Frame = &first;let _: &quadrel::Frame = &second; quadrel::Error::FrameMismatch{first, second} }, quadrel::Error::Radius{radius} => { let _: &u32 = &radius; quadrel::Error::Radius{radius} }, quadrel::Error::Distance{distance} => { let _: &f64 = &distance; quadrel::Error::Distance{distance} }, quadrel::Error::CannotSplit{block} => { let _: &quadrel::Block = &block; quadrel::Error::CannotSplit{block} }, quadrel::Error::Code(field_0) => { let _: &quadrel::ParseCodeError = &field_0; quadrel::Error::Code(field_0) }, quadrel::Error::ChainDigit{index} => { let _: &usize = &index; quadrel::Error::ChainDigit{index} }, quadrel::Error::OpenChain{start, end} => { let _: &[u32; 2] = &start;let _: &[u32; 2] = &end; quadrel::Error::OpenChain{start, end} }, quadrel::Error::TileMismatch => quadrel::Error::TileMismatch, quadrel::Error::Coordinate{point} => { let _: &[f64; 2] = &point; quadrel::Error::Coordinate{point} }, other => other } }
fn Error_308() where quadrel::Error: Send {}
fn Error_309() where quadrel::Error: Sync {}
fn Error_310() where quadrel::Error: Unpin {}
fn Error_311() where quadrel::Error: std::panic::UnwindSafe {}
fn Error_312() where quadrel::Error: std::panic::RefUnwindSafe {}
fn Error_313() where quadrel::Error: Clone {}
fn Error_314() where quadrel::Error: std::fmt::Debug {}
fn Error_315() where quadrel::Error: PartialEq {}
fn Error_316() where quadrel::Error: std::error::Error {}
fn Error_317() where quadrel::Error: std::fmt::Display {}
fn Error_318() where quadrel::Error: From<quadrel::ParseCodeError> {}
fn Frame(it: quadrel::Frame) -> quadrel::Frame  {  it }
const _: u32 = quadrel::Frame::MAX_SIDE;
fn Frame_new(p0: u32, p1: u32) -> Result<quadrel::Frame, quadrel::Error>  { quadrel::Frame::new(p0, p1) }
const fn Frame_width(p0: quadrel::Frame) -> u32  { quadrel::Frame::width(p0) }
const fn Frame_height(p0: quadrel::Frame) -> u32  { quadrel::Frame::height(p0) }
const fn Frame_area(p0: quadrel::Frame) -> u64  { quadrel::Frame::area(p0) }
const fn Frame_contains(p0: quadrel::Frame, p1: u32, p2: u32) -> bool  { quadrel::Frame::contains(p0, p1, p2) }
const fn Frame_rect(p0: quadrel::Frame) -> quadrel::Rect  { quadrel::Frame::rect(p0) }
fn Frame_root(p0: quadrel::Frame) -> quadrel::Block  { quadrel::Frame::root(p0) }
fn Frame_code(p0: quadrel::Frame, p1: quadrel::Block) -> Option<quadrel::Code>  { quadrel::Frame::code(p0, p1) }
fn Frame_319() where quadrel::Frame: Send {}
fn Frame_320() where quadrel::Frame: Sync {}
fn Frame_321() where quadrel::Frame: Unpin {}
fn Frame_322() where quadrel::Frame: std::panic::UnwindSafe {}
fn Frame_323() where quadrel::Frame: std::panic::RefUnwindSafe {}
fn Frame_324() where quadrel::Frame: Clone {}
fn Frame_325() where quadrel::Frame: Copy {}
fn Frame_326() where quadrel::Frame: std::fmt::Debug {}
fn Frame_327() where quadrel::Frame: PartialEq {}
fn Frame_328() where quadrel::Frame: Eq {}
fn Frame_329() where quadrel::Frame: std::hash::Hash {}
fn Frame_330() where quadrel::Frame: std::fmt::Display {}
fn Rect(it: quadrel::Rect) -> quadrel::Rect  { let _: &u32 = &it.x;let _: &u32 = &it.y;let _: &u32 = &it.width;let _: &u32 = &it.height; quadrel::Rect { x: it.x, y: it.y, width: it.width, height: it.height } }
const fn Rect_new(p0: u32, p1: u32, p2: u32, p3: u32) -> quadrel::Rect  { quadrel::Rect::new(p0, p1, p2, p3) }
const fn Rect_end_x(p0: quadrel::Rect) -> u64  { quadrel::Rect::end_x(p0) }
const fn Rect_end_y(p0: quadrel::Rect) -> u64  { quadrel::Rect::end_y(p0) }
const fn Rect_area(p0: quadrel::Rect) -> u64  { quadrel::Rect::area(p0) }
const fn Rect_contains_rect(p0: quadrel::Rect, p1: quadrel::Rect) -> bool  { quadrel::Rect::contains_rect(p0, p1) }
fn Rect_intersection(p0: quadrel::Rect, p1: quadrel::Rect) -> Option<quadrel::Rect>  { quadrel::Rect::intersection(p0, p1) }
fn Rect_331() where quadrel::Rect: Send {}
fn Rect_332() where quadrel::Rect: Sync {}
fn Rect_333() where quadrel::Rect: Unpin {}
fn Rect_334() where quadrel::Rect: std::panic::UnwindSafe {}
fn Rect_335() where quadrel::Rect: std::panic::RefUnwindSafe {}
fn Rect_336() where quadrel::Rect: Clone {}
fn Rect_337() where quadrel::Rect: Copy {}
fn Rect_338() where quadrel::Rect: std::fmt::Debug {}
fn Rect_339() where quadrel::Rect: PartialEq {}
fn Rect_340() where quadrel::Rect: Eq {}
fn Rect_341() where quadrel::Rect: std::hash::Hash {}
fn Rect_342() where quadrel::Rect: std::fmt::Display {}
fn LabelMap(it: quadrel::LabelMap) -> quadrel::LabelMap  {  it }
fn LabelMap_compare<'this>(p0: &'this quadrel::LabelMap, p1: & quadrel::LabelMap) -> Result<Vec<quadrel::Agreement>, quadrel::Error>  { quadrel::LabelMap::compare(p0, p1) }
fn LabelMap_crop<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Rect) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::crop(p0, p1) }
fn LabelMap_translate<'this>(p0: &'this quadrel::LabelMap, p1: [i64; 2]) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::translate(p0, p1) }
fn LabelMap_orient<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Orientation) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::orient(p0, p1) }
fn LabelMap_crosstab<'this>(p0: &'this quadrel::LabelMap, p1: & quadrel::LabelMap) -> Result<Vec<([quadrel::Value; 2], u64, )>, quadrel::Error>  { quadrel::LabelMap::crosstab(p0, p1) }
fn LabelMap_zip_with<'this>(p0: &'this quadrel::LabelMap, p1: & quadrel::LabelMap, p2: impl FnMut(quadrel::Value, quadrel::Value) -> Option<quadrel::Value>) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::zip_with(p0, p1, p2) }
fn LabelMap_overlay<'this>(p0: &'this quadrel::LabelMap, p1: & quadrel::LabelMap) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::LabelMap::overlay(p0, p1) }
fn LabelMap_remap<'this>(p0: &'this quadrel::LabelMap, p1: impl FnMut(quadrel::Value) -> Option<quadrel::Value>) -> quadrel::LabelMap  { quadrel::LabelMap::remap(p0, p1) }
fn LabelMap_components<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Connectivity) -> Vec<quadrel::Component>  { quadrel::LabelMap::components(p0, p1) }
fn LabelMap_measure<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Connectivity) -> Vec<quadrel::Class>  { quadrel::LabelMap::measure(p0, p1) }
fn LabelMap_sieve<'this>(p0: &'this quadrel::LabelMap, p1: u64, p2: quadrel::Connectivity, p3: quadrel::SieveRule) -> quadrel::LabelMap  { quadrel::LabelMap::sieve(p0, p1, p2, p3) }
fn LabelMap_sieve_keeping<'this>(p0: &'this quadrel::LabelMap, p1: u64, p2: quadrel::Connectivity, p3: quadrel::SieveRule, p4: impl FnMut(quadrel::Value) -> bool) -> quadrel::LabelMap  { quadrel::LabelMap::sieve_keeping(p0, p1, p2, p3, p4) }
fn LabelMap_integrate<'this>(p0: &'this quadrel::LabelMap, p1: impl Fn(quadrel::Rect) -> f64 + Sync) -> Vec<f64>  { quadrel::LabelMap::integrate(p0, p1) }
fn LabelMap_moments<'this>(p0: &'this quadrel::LabelMap) -> Vec<quadrel::Moments>  { quadrel::LabelMap::moments(p0) }
fn LabelMap_component_map<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Connectivity) -> quadrel::LabelMap  { quadrel::LabelMap::component_map(p0, p1) }
fn LabelMap_adjacency<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Connectivity) -> Vec<([quadrel::Value; 2], u64, )>  { quadrel::LabelMap::adjacency(p0, p1) }
fn LabelMap_polygons<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Grouping) -> quadrel::Polygons  { quadrel::LabelMap::polygons(p0, p1) }
fn LabelMap_from_samples<T>(p0: quadrel::Frame, p1: & [T], p2: Option<T>) -> Result<quadrel::LabelMap, quadrel::Error> where T: quadrel::Sample + Into<quadrel::Value> { quadrel::LabelMap::from_samples(p0, p1, p2) }
fn LabelMap_frame<'this>(p0: &'this quadrel::LabelMap) -> quadrel::Frame  { quadrel::LabelMap::frame(p0) }
fn LabelMap_values<'this>(p0: &'this quadrel::LabelMap) -> &'this [quadrel::Value]  { quadrel::LabelMap::values(p0) }
fn LabelMap_get<'this>(p0: &'this quadrel::LabelMap, p1: u32, p2: u32) -> Option<quadrel::Value>  { quadrel::LabelMap::get(p0, p1, p2) }
fn LabelMap_area<'this>(p0: &'this quadrel::LabelMap) -> u64  { quadrel::LabelMap::area(p0) }
fn LabelMap_areas<'this>(p0: &'this quadrel::LabelMap) -> Vec<u64>  { quadrel::LabelMap::areas(p0) }
fn LabelMap_leaves<'this>(p0: &'this quadrel::LabelMap) -> impl Iterator<Item = (quadrel::Block, quadrel::Value, )>  { quadrel::LabelMap::leaves(p0) }
fn LabelMap_all_leaves<'this>(p0: &'this quadrel::LabelMap) -> impl Iterator<Item = (quadrel::Block, Option<quadrel::Value>, )>  { quadrel::LabelMap::all_leaves(p0) }
fn LabelMap_leaf_at<'this>(p0: &'this quadrel::LabelMap, p1: u32, p2: u32) -> Option<(quadrel::Block, Option<quadrel::Value>, )>  { quadrel::LabelMap::leaf_at(p0, p1, p2) }
fn LabelMap_leaf_count<'this>(p0: &'this quadrel::LabelMap) -> u64  { quadrel::LabelMap::leaf_count(p0) }
fn LabelMap_select<'this>(p0: &'this quadrel::LabelMap, p1: impl FnMut(quadrel::Value) -> bool) -> quadrel::Region  { quadrel::LabelMap::select(p0, p1) }
fn LabelMap_memory_bytes<'this>(p0: &'this quadrel::LabelMap) -> u64  { quadrel::LabelMap::memory_bytes(p0) }
fn LabelMap_paint<'this, T>(p0: &'this quadrel::LabelMap, p1: quadrel::Rect, p2: & mut [T], p3: impl Fn(quadrel::Value) -> T) -> Result<(), quadrel::Error> where T: Copy { quadrel::LabelMap::paint(p0, p1, p2, p3) }
fn LabelMap_at_least_neighbor<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Block, p2: quadrel::Direction) -> Option<(quadrel::Block, quadrel::Content, )>  { quadrel::LabelMap::at_least_neighbor(p0, p1, p2) }
fn LabelMap_equal_neighbor<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Block, p2: quadrel::Direction) -> Option<(quadrel::Block, quadrel::Content, )>  { quadrel::LabelMap::equal_neighbor(p0, p1, p2) }
fn LabelMap_touching_leaves<'this>(p0: &'this quadrel::LabelMap, p1: quadrel::Block, p2: quadrel::Direction) -> impl Iterator<Item = (quadrel::Block, Option<quadrel::Value>, )>  { quadrel::LabelMap::touching_leaves(p0, p1, p2) }
fn LabelMap_343() where quadrel::LabelMap: Send {}
fn LabelMap_344() where quadrel::LabelMap: Sync {}
fn LabelMap_345() where quadrel::LabelMap: Unpin {}
fn LabelMap_346() where quadrel::LabelMap: std::panic::UnwindSafe {}
fn LabelMap_347() where quadrel::LabelMap: std::panic::RefUnwindSafe {}
fn LabelMap_348() where quadrel::LabelMap: Clone {}
fn LabelMap_349() where quadrel::LabelMap: PartialEq {}
fn LabelMap_350() where quadrel::LabelMap: Eq {}
fn LabelMap_351() where quadrel::LabelMap: std::fmt::Debug {}
fn LabelMap_352() where quadrel::LabelMap: From<quadrel::Region> {}
fn Region(it: quadrel::Region) -> quadrel::Region  {  it }
fn Region_crop<'this>(p0: &'this quadrel::Region, p1: quadrel::Rect) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::crop(p0, p1) }
fn Region_translate<'this>(p0: &'this quadrel::Region, p1: [i64; 2]) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::translate(p0, p1) }
fn Region_orient<'this>(p0: &'this quadrel::Region, p1: quadrel::Orientation) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::orient(p0, p1) }
fn Region_union_all<'this, 'a>(p0: &'a quadrel::Region, p1: impl IntoIterator<Item = &'a quadrel::Region>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::union_all(p0, p1) }
fn Region_intersection_all<'this, 'a>(p0: &'a quadrel::Region, p1: impl IntoIterator<Item = &'a quadrel::Region>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::intersection_all(p0, p1) }
fn Region_refine<'this>(p0: &'this quadrel::Region, p1: quadrel::Refinement, p2: impl FnMut(quadrel::Block, bool) -> Option<bool>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::refine(p0, p1, p2) }
fn Region_coarsen<'this>(p0: &'this quadrel::Region, p1: quadrel::Coarsening) -> quadrel::Region  { quadrel::Region::coarsen(p0, p1) }
fn Region_union<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::union(p0, p1) }
fn Region_intersection<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::intersection(p0, p1) }
fn Region_symmetric_difference<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::symmetric_difference(p0, p1) }
fn Region_difference<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::difference(p0, p1) }
fn Region_full(p0: quadrel::Frame) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::full(p0) }
fn Region_complement<'this>(p0: &'this quadrel::Region) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::complement(p0) }
fn Region_intersection_area<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> u64  { quadrel::Region::intersection_area(p0, p1) }
fn Region_is_disjoint<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> bool  { quadrel::Region::is_disjoint(p0, p1) }
fn Region_is_subset<'this>(p0: &'this quadrel::Region, p1: & quadrel::Region) -> bool  { quadrel::Region::is_subset(p0, p1) }
fn Region_despeckle<'this>(p0: &'this quadrel::Region, p1: u64, p2: quadrel::Connectivity) -> quadrel::Region  { quadrel::Region::despeckle(p0, p1, p2) }
fn Region_fill_holes<'this>(p0: &'this quadrel::Region, p1: u64, p2: quadrel::Connectivity) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::fill_holes(p0, p1, p2) }
fn Region_components<'this>(p0: &'this quadrel::Region, p1: quadrel::Connectivity) -> Vec<quadrel::Component>  { quadrel::Region::components(p0, p1) }
fn Region_chains<'this>(p0: &'this quadrel::Region, p1: quadrel::Connectivity) -> impl Iterator<Item = Vec<quadrel::Chain>> + use<>  { quadrel::Region::chains(p0, p1) }
fn Region_from_chains<'a>(p0: quadrel::Frame, p1: impl IntoIterator<Item = &'a quadrel::Chain>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::from_chains(p0, p1) }
fn Region_polygons<'this>(p0: &'this quadrel::Region, p1: quadrel::Grouping) -> quadrel::Polygons  { quadrel::Region::polygons(p0, p1) }
fn Region_from_column_runs(p0: quadrel::Frame, p1: impl IntoIterator<Item = u64>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::from_column_runs(p0, p1) }
fn Region_column_runs<'this>(p0: &'this quadrel::Region) -> impl Iterator<Item = u64> + use<>  { quadrel::Region::column_runs(p0) }
fn Region_steps<'this>(p0: &'this quadrel::Region, p1: & quadrel::Chain) -> impl Iterator<Item = quadrel::Step>  { quadrel::Region::steps(p0, p1) }
fn Region_from_samples<T>(p0: quadrel::Frame, p1: & [T]) -> Result<quadrel::Region, quadrel::Error> where T: quadrel::Sample + Into<quadrel::Value> { quadrel::Region::from_samples(p0, p1) }
fn Region_from_pixels(p0: quadrel::Frame, p1: impl IntoIterator<Item = [u32; 2]>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::from_pixels(p0, p1) }
fn Region_from_blocks(p0: quadrel::Frame, p1: impl IntoIterator<Item = quadrel::Block>) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::from_blocks(p0, p1) }
fn Region_frame<'this>(p0: &'this quadrel::Region) -> quadrel::Frame  { quadrel::Region::frame(p0) }
fn Region_contains<'this>(p0: &'this quadrel::Region, p1: u32, p2: u32) -> bool  { quadrel::Region::contains(p0, p1, p2) }
fn Region_area<'this>(p0: &'this quadrel::Region) -> u64  { quadrel::Region::area(p0) }
fn Region_is_empty<'this>(p0: &'this quadrel::Region) -> bool  { quadrel::Region::is_empty(p0) }
fn Region_leaves<'this>(p0: &'this quadrel::Region) -> impl Iterator<Item = quadrel::Block>  { quadrel::Region::leaves(p0) }
fn Region_white_leaves<'this>(p0: &'this quadrel::Region) -> impl Iterator<Item = quadrel::Block>  { quadrel::Region::white_leaves(p0) }
fn Region_as_labels<'this>(p0: &'this quadrel::Region) -> &'this quadrel::LabelMap  { quadrel::Region::as_labels(p0) }
fn Region_dilate<'this>(p0: &'this quadrel::Region, p1: quadrel::Shape, p2: quadrel::Border) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::dilate(p0, p1, p2) }
fn Region_erode<'this>(p0: &'this quadrel::Region, p1: quadrel::Shape, p2: quadrel::Border) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::erode(p0, p1, p2) }
fn Region_open<'this>(p0: &'this quadrel::Region, p1: quadrel::Shape, p2: quadrel::Border) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::open(p0, p1, p2) }
fn Region_close<'this>(p0: &'this quadrel::Region, p1: quadrel::Shape, p2: quadrel::Border) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::close(p0, p1, p2) }
fn Region_distances<'this>(p0: &'this quadrel::Region, p1: quadrel::Metric, p2: f64) -> Result<quadrel::DistanceField, quadrel::Error>  { quadrel::Region::distances(p0, p1, p2) }
fn Region_leaf_distances<'this>(p0: &'this quadrel::Region, p1: quadrel::Border) -> Vec<quadrel::MedialSquare>  { quadrel::Region::leaf_distances(p0, p1) }
fn Region_medial_axis<'this>(p0: &'this quadrel::Region, p1: quadrel::Border) -> Vec<quadrel::MedialSquare>  { quadrel::Region::medial_axis(p0, p1) }
fn Region_from_squares(p0: quadrel::Frame, p1: & [quadrel::MedialSquare]) -> Result<quadrel::Region, quadrel::Error>  { quadrel::Region::from_squares(p0, p1) }
fn Region_353() where quadrel::Region: Send {}
fn Region_354() where quadrel::Region: Sync {}
fn Region_355() where quadrel::Region: Unpin {}
fn Region_356() where quadrel::Region: std::panic::UnwindSafe {}
fn Region_357() where quadrel::Region: std::panic::RefUnwindSafe {}
fn Region_358<R>(_: & quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitOr<R, Output = quadrel::Region>>() {} is::<R, & quadrel::Region>(); }
fn Region_359<R>(_: quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitOr<R, Output = quadrel::Region>>() {} is::<R, quadrel::Region>(); }
fn Region_360<R>(_: & quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitAnd<R, Output = quadrel::Region>>() {} is::<R, & quadrel::Region>(); }
fn Region_361<R>(_: quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitAnd<R, Output = quadrel::Region>>() {} is::<R, quadrel::Region>(); }
fn Region_362<R>(_: & quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitXor<R, Output = quadrel::Region>>() {} is::<R, & quadrel::Region>(); }
fn Region_363<R>(_: quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::BitXor<R, Output = quadrel::Region>>() {} is::<R, quadrel::Region>(); }
fn Region_364<R>(_: & quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::Sub<R, Output = quadrel::Region>>() {} is::<R, & quadrel::Region>(); }
fn Region_365<R>(_: quadrel::Region) where R: AsRef<quadrel::Region> { fn is<R, S: std::ops::Sub<R, Output = quadrel::Region>>() {} is::<R, quadrel::Region>(); }
fn Region_366() where quadrel::Region: AsRef<quadrel::Region> {}
fn Region_367(_: & quadrel::Region)  { fn is<S: std::ops::Not<Output = quadrel::Region>>() {} is::<& quadrel::Region>(); }
fn Region_368() where quadrel::Region: std::ops::Not<Output = quadrel::Region> {}
fn Region_369() where quadrel::Region: std::fmt::Display {}
fn Region_370() where quadrel::Region: std::str::FromStr<Err = quadrel::Error> {}
fn Region_371() where quadrel::Region: Clone {}
fn Region_372() where quadrel::Region: PartialEq {}
fn Region_373() where quadrel::Region: Eq {}
fn Region_374() where quadrel::LabelMap: From<quadrel::Region> {}
fn Region_375() where quadrel::Region: std::fmt::Debug {}
fn DistanceField(it: quadrel::DistanceField) -> quadrel::DistanceField  {  it }
fn DistanceField_is_finite<'this>(p0: &'this quadrel::DistanceField) -> bool  { quadrel::DistanceField::is_finite(p0) }
fn DistanceField_frame<'this>(p0: &'this quadrel::DistanceField) -> quadrel::Frame  { quadrel::DistanceField::frame(p0) }
fn DistanceField_paint<'this>(p0: &'this quadrel::DistanceField, p1: quadrel::Rect, p2: & mut [f32]) -> Result<(), quadrel::Error>  { quadrel::DistanceField::paint(p0, p1, p2) }
fn DistanceField_376() where quadrel::DistanceField: Send {}
fn DistanceField_377() where quadrel::DistanceField: Sync {}
fn DistanceField_378() where quadrel::DistanceField: Unpin {}
fn DistanceField_379() where quadrel::DistanceField: std::panic::UnwindSafe {}
fn DistanceField_380() where quadrel::DistanceField: std::panic::RefUnwindSafe {}
fn DistanceField_381() where quadrel::DistanceField: std::fmt::Debug {}
fn MedialSquare(it: quadrel::MedialSquare) -> quadrel::MedialSquare  { let _: &quadrel::Block = &it.leaf;let _: &u32 = &it.margin; quadrel::MedialSquare { leaf: it.leaf, margin: it.margin } }
fn MedialSquare_radius(p0: quadrel::MedialSquare) -> f64  { quadrel::MedialSquare::radius(p0) }
fn MedialSquare_382() where quadrel::MedialSquare: Send {}
fn MedialSquare_383() where quadrel::MedialSquare: Sync {}
fn MedialSquare_384() where quadrel::MedialSquare: Unpin {}
fn MedialSquare_385() where quadrel::MedialSquare: std::panic::UnwindSafe {}
fn MedialSquare_386() where quadrel::MedialSquare: std::panic::RefUnwindSafe {}
fn MedialSquare_387() where quadrel::MedialSquare: Clone {}
fn MedialSquare_388() where quadrel::MedialSquare: Copy {}
fn MedialSquare_389() where quadrel::MedialSquare: std::fmt::Debug {}
fn MedialSquare_390() where quadrel::MedialSquare: PartialEq {}
fn MedialSquare_391() where quadrel::MedialSquare: Eq {}
fn MedialSquare_392() where quadrel::MedialSquare: std::hash::Hash {}
fn Metric(it: quadrel::Metric) -> quadrel::Metric { match it { quadrel::Metric::Euclidean => quadrel::Metric::Euclidean, quadrel::Metric::Chessboard => quadrel::Metric::Chessboard, quadrel::Metric::Manhattan => quadrel::Metric::Manhattan, other => other } }
const _: () = assert!(quadrel::Metric::Euclidean as isize == 0);
const _: () = assert!(quadrel::Metric::Chessboard as isize == 1);
const _: () = assert!(quadrel::Metric::Manhattan as isize == 2);
fn Metric_393() where quadrel::Metric: Send {}
fn Metric_394() where quadrel::Metric: Sync {}
fn Metric_395() where quadrel::Metric: Unpin {}
fn Metric_396() where quadrel::Metric: std::panic::UnwindSafe {}
fn Metric_397() where quadrel::Metric: std::panic::RefUnwindSafe {}
fn Metric_398() where quadrel::Metric: Clone {}
fn Metric_399() where quadrel::Metric: Copy {}
fn Metric_400() where quadrel::Metric: std::fmt::Debug {}
fn Metric_401() where quadrel::Metric: Default {}
fn Metric_402() where quadrel::Metric: PartialEq {}
fn Metric_403() where quadrel::Metric: Eq {}
fn Metric_404() where quadrel::Metric: std::hash::Hash {}
fn Shape(it: quadrel::Shape) -> quadrel::Shape { match it { quadrel::Shape::Disk(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Disk(field_0) }, quadrel::Shape::Square(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Square(field_0) }, quadrel::Shape::Diamond(field_0) => { let _: &u32 = &field_0; quadrel::Shape::Diamond(field_0) }, other => other } }
const _: u32 = quadrel::Shape::MAX_RADIUS;
fn Shape_405() where quadrel::Shape: Send {}
fn Shape_406() where quadrel::Shape: Sync {}
fn Shape_407() where quadrel::Shape: Unpin {}
fn Shape_408() where quadrel::Shape: std::panic::UnwindSafe {}
fn Shape_409() where quadrel::Shape: std::panic::RefUnwindSafe {}
fn Shape_410() where quadrel::Shape: Clone {}
fn Shape_411() where quadrel::Shape: Copy {}
fn Shape_412() where quadrel::Shape: std::fmt::Debug {}
fn Shape_413() where quadrel::Shape: PartialEq {}
fn Shape_414() where quadrel::Shape: Eq {}
fn Shape_415() where quadrel::Shape: std::hash::Hash {}
fn Match(it: quadrel::Match) -> quadrel::Match  { let _: &u64 = &it.id;let _: &[f64; 2] = &it.position;let _: &f64 = &it.distance; it }
fn Match_416() where quadrel::Match: Send {}
fn Match_417() where quadrel::Match: Sync {}
fn Match_418() where quadrel::Match: Unpin {}
fn Match_419() where quadrel::Match: std::panic::UnwindSafe {}
fn Match_420() where quadrel::Match: std::panic::RefUnwindSafe {}
fn Match_421() where quadrel::Match: Clone {}
fn Match_422() where quadrel::Match: Copy {}
fn Match_423() where quadrel::Match: std::fmt::Debug {}
fn Match_424() where quadrel::Match: PartialEq {}
fn NearestIndex(it: quadrel::NearestIndex) -> quadrel::NearestIndex  {  it }
fn NearestIndex_from_region(p0: & quadrel::Region) -> quadrel::NearestIndex  { quadrel::NearestIndex::from_region(p0) }
fn NearestIndex_from_points(p0: & [[f64; 2]]) -> Result<quadrel::NearestIndex, quadrel::Error>  { quadrel::NearestIndex::from_points(p0) }
fn NearestIndex_with_spacing(p0: quadrel::NearestIndex, p1: [f64; 2]) -> Result<quadrel::NearestIndex, quadrel::Error>  { quadrel::NearestIndex::with_spacing(p0, p1) }
fn NearestIndex_nearest<'this>(p0: &'this quadrel::NearestIndex, p1: [f64; 2]) -> Option<quadrel::Match>  { quadrel::NearestIndex::nearest(p0, p1) }
fn NearestIndex_k_nearest<'this>(p0: &'this quadrel::NearestIndex, p1: [f64; 2], p2: usize) -> Vec<quadrel::Match>  { quadrel::NearestIndex::k_nearest(p0, p1, p2) }
fn NearestIndex_within<'this>(p0: &'this quadrel::NearestIndex, p1: [f64; 2], p2: f64) -> Vec<quadrel::Match>  { quadrel::NearestIndex::within(p0, p1, p2) }
fn NearestIndex_k_nearest_within<'this>(p0: &'this quadrel::NearestIndex, p1: [f64; 2], p2: usize, p3: f64) -> Vec<quadrel::Match>  { quadrel::NearestIndex::k_nearest_within(p0, p1, p2, p3) }
fn NearestIndex_425() where quadrel::NearestIndex: Send {}
fn NearestIndex_426() where quadrel::NearestIndex: Sync {}
fn NearestIndex_427() where quadrel::NearestIndex: Unpin {}
fn NearestIndex_428() where quadrel::NearestIndex: std::panic::UnwindSafe {}
fn NearestIndex_429() where quadrel::NearestIndex: std::panic::RefUnwindSafe {}
fn NearestIndex_430() where quadrel::NearestIndex: Clone {}
fn NearestIndex_431() where quadrel::NearestIndex: std::fmt::Debug {}
fn Links(it: quadrel::Links) -> quadrel::Links { match it { quadrel::Links::Plain => quadrel::Links::Plain, quadrel::Links::Ropes => quadrel::Links::Ropes, quadrel::Links::Net => quadrel::Links::Net, other => other } }
const _: () = assert!(quadrel::Links::Plain as isize == 0);
const _: () = assert!(quadrel::Links::Ropes as isize == 1);
const _: () = assert!(quadrel::Links::Net as isize == 2);
fn Links_432() where quadrel::Links: Send {}
fn Links_433() where quadrel::Links: Sync {}
fn Links_434() where quadrel::Links: Unpin {}
fn Links_435() where quadrel::Links: std::panic::UnwindSafe {}
fn Links_436() where quadrel::Links: std::panic::RefUnwindSafe {}
fn Links_437() where quadrel::Links: Clone {}
fn Links_438() where quadrel::Links: Copy {}
fn Links_439() where quadrel::Links: std::fmt::Debug {}
fn Links_440() where quadrel::Links: Default {}
fn Links_441() where quadrel::Links: PartialEq {}
fn Links_442() where quadrel::Links: Eq {}
fn Links_443() where quadrel::Links: std::hash::Hash {}
fn Node<'a>(it: quadrel::Node<'a>) -> quadrel::Node<'a>  {  it }
fn Node_is_border<'a>(p0: quadrel::Node<'a>) -> bool  { quadrel::Node::is_border(p0) }
fn Node_is_leaf<'a>(p0: quadrel::Node<'a>) -> bool  { quadrel::Node::is_leaf(p0) }
fn Node_content<'a>(p0: quadrel::Node<'a>) -> quadrel::Content  { quadrel::Node::content(p0) }
fn Node_level<'a>(p0: quadrel::Node<'a>) -> u8  { quadrel::Node::level(p0) }
fn Node_block<'a>(p0: quadrel::Node<'a>) -> Option<quadrel::Block>  { quadrel::Node::block(p0) }
fn Node_parent<'a>(p0: quadrel::Node<'a>) -> Option<quadrel::Node<'a>>  { quadrel::Node::parent(p0) }
fn Node_child<'a>(p0: quadrel::Node<'a>, p1: quadrel::Quadrant) -> Option<quadrel::Node<'a>>  { quadrel::Node::child(p0, p1) }
fn Node_quadrant<'a>(p0: quadrel::Node<'a>) -> Option<quadrel::Quadrant>  { quadrel::Node::quadrant(p0) }
fn Node_equal_neighbor<'a>(p0: quadrel::Node<'a>, p1: impl Into<quadrel::Direction>) -> Option<quadrel::Node<'a>>  { quadrel::Node::equal_neighbor(p0, p1) }
fn Node_at_least_neighbor<'a>(p0: quadrel::Node<'a>, p1: impl Into<quadrel::Direction>) -> Option<quadrel::Node<'a>>  { quadrel::Node::at_least_neighbor(p0, p1) }
fn Node_side_neighbor<'a>(p0: quadrel::Node<'a>, p1: quadrel::Side, p2: quadrel::Quadrant) -> Option<quadrel::Node<'a>>  { quadrel::Node::side_neighbor(p0, p1, p2) }
fn Node_corner_neighbor<'a>(p0: quadrel::Node<'a>, p1: quadrel::Quadrant) -> Option<quadrel::Node<'a>>  { quadrel::Node::corner_neighbor(p0, p1) }
fn Node_is_aligned<'a>(p0: quadrel::Node<'a>, p1: quadrel::Node<'a>, p2: quadrel::Side) -> bool  { quadrel::Node::is_aligned(p0, p1, p2) }
fn Node_adjacency_tree<'a>(p0: quadrel::Node<'a>, p1: quadrel::Side) -> impl Iterator<Item = quadrel::Node<'a>>  { quadrel::Node::adjacency_tree(p0, p1) }
fn Node_touching_leaves<'a>(p0: quadrel::Node<'a>, p1: impl Into<quadrel::Direction>) -> impl Iterator<Item = quadrel::Node<'a>>  { quadrel::Node::touching_leaves(p0, p1) }
fn Node_rope<'a>(p0: quadrel::Node<'a>, p1: quadrel::Side) -> Option<quadrel::Node<'a>>  { quadrel::Node::rope(p0, p1) }
fn Node_444<'a>(_: quadrel::Node<'a>)  { fn is<S: Send>() {} is::<quadrel::Node<'a>>(); }
fn Node_445<'a>(_: quadrel::Node<'a>)  { fn is<S: Sync>() {} is::<quadrel::Node<'a>>(); }
fn Node_446<'a>(_: quadrel::Node<'a>)  { fn is<S: Unpin>() {} is::<quadrel::Node<'a>>(); }
fn Node_447<'a>(_: quadrel::Node<'a>)  { fn is<S: std::panic::UnwindSafe>() {} is::<quadrel::Node<'a>>(); }
fn Node_448<'a>(_: quadrel::Node<'a>)  { fn is<S: std::panic::RefUnwindSafe>() {} is::<quadrel::Node<'a>>(); }
fn Node_449<'a>(_: quadrel::Node<'a>)  { fn is<S: Clone>() {} is::<quadrel::Node<'a>>(); }
fn Node_450<'a>(_: quadrel::Node<'a>)  { fn is<S: Copy>() {} is::<quadrel::Node<'a>>(); }
fn Node_451(_: quadrel::Node<'_>)  { fn is<S: PartialEq>() {} is::<quadrel::Node<'_>>(); }
fn Node_452(_: quadrel::Node<'_>)  { fn is<S: Eq>() {} is::<quadrel::Node<'_>>(); }
fn Node_453(_: quadrel::Node<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel::Node<'_>>(); }
fn PointerTree(it: quadrel::PointerTree) -> quadrel::PointerTree  {  it }
fn PointerTree_outline<'this>(p0: &'this quadrel::PointerTree, p1: quadrel::Connectivity) -> impl Iterator<Item = quadrel::Step>  { quadrel::PointerTree::outline(p0, p1) }
fn PointerTree_steps<'this>(p0: &'this quadrel::PointerTree, p1: & quadrel::Chain, p2: quadrel::Connectivity) -> impl Iterator<Item = quadrel::Step>  { quadrel::PointerTree::steps(p0, p1, p2) }
fn PointerTree_new(p0: quadrel::Frame) -> Result<quadrel::PointerTree, quadrel::Error>  { quadrel::PointerTree::new(p0) }
fn PointerTree_from_labels(p0: & quadrel::LabelMap) -> Result<quadrel::PointerTree, quadrel::Error>  { quadrel::PointerTree::from_labels(p0) }
fn PointerTree_from_region(p0: & quadrel::Region) -> Result<quadrel::PointerTree, quadrel::Error>  { quadrel::PointerTree::from_region(p0) }
fn PointerTree_to_labels<'this>(p0: &'this quadrel::PointerTree) -> Result<quadrel::LabelMap, quadrel::Error>  { quadrel::PointerTree::to_labels(p0) }
fn PointerTree_to_region<'this>(p0: &'this quadrel::PointerTree) -> Result<quadrel::Region, quadrel::Error>  { quadrel::PointerTree::to_region(p0) }
fn PointerTree_set<'this>(p0: &'this mut quadrel::PointerTree, p1: u32, p2: u32, p3: Option<quadrel::Value>) -> Result<(), quadrel::Error>  { quadrel::PointerTree::set(p0, p1, p2, p3) }
fn PointerTree_fill_block<'this>(p0: &'this mut quadrel::PointerTree, p1: quadrel::Block, p2: Option<quadrel::Value>) -> Result<(), quadrel::Error>  { quadrel::PointerTree::fill_block(p0, p1, p2) }
fn PointerTree_fill<'this>(p0: &'this mut quadrel::PointerTree, p1: quadrel::Rect, p2: Option<quadrel::Value>) -> Result<(), quadrel::Error>  { quadrel::PointerTree::fill(p0, p1, p2) }
fn PointerTree_split<'this>(p0: &'this mut quadrel::PointerTree, p1: quadrel::Block, p2: [Option<quadrel::Value>; 4]) -> Result<(), quadrel::Error>  { quadrel::PointerTree::split(p0, p1, p2) }
fn PointerTree_frame<'this>(p0: &'this quadrel::PointerTree) -> quadrel::Frame  { quadrel::PointerTree::frame(p0) }
fn PointerTree_root<'this>(p0: &'this quadrel::PointerTree) -> quadrel::Node<'this>  { quadrel::PointerTree::root(p0) }
fn PointerTree_leaf_at<'this>(p0: &'this quadrel::PointerTree, p1: u32, p2: u32) -> Option<quadrel::Node<'this>>  { quadrel::PointerTree::leaf_at(p0, p1, p2) }
fn PointerTree_node<'this>(p0: &'this quadrel::PointerTree, p1: quadrel::Block) -> Option<quadrel::Node<'this>>  { quadrel::PointerTree::node(p0, p1) }
fn PointerTree_nodes<'this>(p0: &'this quadrel::PointerTree) -> impl Iterator<Item = quadrel::Node<'this>>  { quadrel::PointerTree::nodes(p0) }
fn PointerTree_leaves<'this>(p0: &'this quadrel::PointerTree) -> impl Iterator<Item = quadrel::Node<'this>>  { quadrel::PointerTree::leaves(p0) }
fn PointerTree_set_border<'this>(p0: &'this mut quadrel::PointerTree, p1: Option<quadrel::Border>)   { quadrel::PointerTree::set_border(p0, p1) }
fn PointerTree_set_links<'this>(p0: &'this mut quadrel::PointerTree, p1: quadrel::Links)   { quadrel::PointerTree::set_links(p0, p1) }
fn PointerTree_memory_bytes<'this>(p0: &'this quadrel::PointerTree) -> u64  { quadrel::PointerTree::memory_bytes(p0) }
fn PointerTree_454() where quadrel::PointerTree: Send {}
fn PointerTree_455() where quadrel::PointerTree: Sync {}
fn PointerTree_456() where quadrel::PointerTree: Unpin {}
fn PointerTree_457() where quadrel::PointerTree: std::panic::UnwindSafe {}
fn PointerTree_458() where quadrel::PointerTree: std::panic::RefUnwindSafe {}
fn PointerTree_459() where quadrel::PointerTree: Clone {}
fn PointerTree_460() where quadrel::PointerTree: std::fmt::Debug {}
fn Finished(it: quadrel::Finished) -> quadrel::Finished  {  it }
fn Finished_ids<'this>(p0: &'this quadrel::Finished) -> &'this [u64]  { quadrel::Finished::ids(p0) }
fn Finished_labels<'this>(p0: &'this quadrel::Finished) -> quadrel::LabelMap  { quadrel::Finished::labels(p0) }
fn Finished_polygons<'this>(p0: &'this quadrel::Finished) -> quadrel::Polygons  { quadrel::Finished::polygons(p0) }
fn Finished_461() where quadrel::Finished: Send {}
fn Finished_462() where quadrel::Finished: Sync {}
fn Finished_463() where quadrel::Finished: Unpin {}
fn Finished_464() where quadrel::Finished: std::panic::UnwindSafe {}
fn Finished_465() where quadrel::Finished: std::panic::RefUnwindSafe {}
fn Finished_466() where quadrel::Finished: std::fmt::Debug {}
fn Value(it: i128) -> quadrel::Value { it }
}
mod uses_quadrel_io {
fn Error(it: quadrel_io::Error) -> quadrel_io::Error  {  it }
fn Error_path<'this>(p0: &'this quadrel_io::Error) -> Option<&'this std::path::Path>  { quadrel_io::Error::path(p0) }
fn Error_message<'this>(p0: &'this quadrel_io::Error) -> &'this str  { quadrel_io::Error::message(p0) }
fn Error_kind<'this>(p0: &'this quadrel_io::Error) -> quadrel_io::ErrorKind  { quadrel_io::Error::kind(p0) }
fn Error_0() where quadrel_io::Error: Send {}
fn Error_1() where quadrel_io::Error: Sync {}
fn Error_2() where quadrel_io::Error: Unpin {}
fn Error_3() where quadrel_io::Error: std::panic::UnwindSafe {}
fn Error_4() where quadrel_io::Error: std::panic::RefUnwindSafe {}
fn Error_5() where quadrel_io::Error: Clone {}
fn Error_6() where quadrel_io::Error: std::fmt::Debug {}
fn Error_7() where quadrel_io::Error: std::fmt::Display {}
fn Error_8() where quadrel_io::Error: std::error::Error {}
fn Error_9() where quadrel_io::Error: From<std::io::Error> {}
fn Error_10() where quadrel_io::Error: From<quadrel::Error> {}
fn ErrorKind(it: quadrel_io::ErrorKind) -> quadrel_io::ErrorKind { match it { quadrel_io::ErrorKind::Io(field_0) => { let _: &std::io::ErrorKind = &field_0; quadrel_io::ErrorKind::Io(field_0) }, quadrel_io::ErrorKind::Malformed => quadrel_io::ErrorKind::Malformed, quadrel_io::ErrorKind::Unsupported => quadrel_io::ErrorKind::Unsupported, quadrel_io::ErrorKind::Options => quadrel_io::ErrorKind::Options, quadrel_io::ErrorKind::Limit => quadrel_io::ErrorKind::Limit, quadrel_io::ErrorKind::Memory => quadrel_io::ErrorKind::Memory, quadrel_io::ErrorKind::Stopped => quadrel_io::ErrorKind::Stopped, other => other } }
fn ErrorKind_11() where quadrel_io::ErrorKind: Send {}
fn ErrorKind_12() where quadrel_io::ErrorKind: Sync {}
fn ErrorKind_13() where quadrel_io::ErrorKind: Unpin {}
fn ErrorKind_14() where quadrel_io::ErrorKind: std::panic::UnwindSafe {}
fn ErrorKind_15() where quadrel_io::ErrorKind: std::panic::RefUnwindSafe {}
fn ErrorKind_16() where quadrel_io::ErrorKind: Clone {}
fn ErrorKind_17() where quadrel_io::ErrorKind: Copy {}
fn ErrorKind_18() where quadrel_io::ErrorKind: std::fmt::Debug {}
fn ErrorKind_19() where quadrel_io::ErrorKind: PartialEq {}
fn ErrorKind_20() where quadrel_io::ErrorKind: Eq {}
fn Crs(it: quadrel_io::Crs) -> quadrel_io::Crs  {  it }
fn Crs_from_epsg(p0: u32) -> quadrel_io::Crs  { quadrel_io::Crs::from_epsg(p0) }
fn Crs_epsg<'this>(p0: &'this quadrel_io::Crs) -> Option<u32>  { quadrel_io::Crs::epsg(p0) }
fn Crs_wkt<'this>(p0: &'this quadrel_io::Crs) -> Option<&'this str>  { quadrel_io::Crs::wkt(p0) }
fn Crs_projjson<'this>(p0: &'this quadrel_io::Crs) -> Option<String>  { quadrel_io::Crs::projjson(p0) }
fn Crs_name<'this>(p0: &'this quadrel_io::Crs) -> Option<&'this str>  { quadrel_io::Crs::name(p0) }
fn Crs_is_geographic<'this>(p0: &'this quadrel_io::Crs) -> bool  { quadrel_io::Crs::is_geographic(p0) }
fn Crs_21() where quadrel_io::Crs: Send {}
fn Crs_22() where quadrel_io::Crs: Sync {}
fn Crs_23() where quadrel_io::Crs: Unpin {}
fn Crs_24() where quadrel_io::Crs: std::panic::UnwindSafe {}
fn Crs_25() where quadrel_io::Crs: std::panic::RefUnwindSafe {}
fn Crs_26() where quadrel_io::Crs: Clone {}
fn Crs_27() where quadrel_io::Crs: std::fmt::Debug {}
fn Crs_28() where quadrel_io::Crs: PartialEq {}
fn Crs_29() where quadrel_io::Crs: Eq {}
fn Crs_30() where quadrel_io::Crs: std::str::FromStr<Err = quadrel_io::Error> {}
fn Crs_31() where quadrel_io::Crs: std::fmt::Display {}
fn Georef(it: quadrel_io::Georef) -> quadrel_io::Georef  { let _: &Option<quadrel_io::Transform> = &it.transform;let _: &Option<quadrel_io::Crs> = &it.crs; it }
fn Georef_32() where quadrel_io::Georef: Send {}
fn Georef_33() where quadrel_io::Georef: Sync {}
fn Georef_34() where quadrel_io::Georef: Unpin {}
fn Georef_35() where quadrel_io::Georef: std::panic::UnwindSafe {}
fn Georef_36() where quadrel_io::Georef: std::panic::RefUnwindSafe {}
fn Georef_37() where quadrel_io::Georef: Clone {}
fn Georef_38() where quadrel_io::Georef: std::fmt::Debug {}
fn Georef_39() where quadrel_io::Georef: Default {}
fn Georef_40() where quadrel_io::Georef: PartialEq {}
fn GroundArea(it: quadrel_io::GroundArea) -> quadrel_io::GroundArea  {  it }
fn GroundArea_new(p0: & quadrel_io::Georef) -> Option<quadrel_io::GroundArea>  { quadrel_io::GroundArea::new(p0) }
fn GroundArea_of_values<'this>(p0: &'this quadrel_io::GroundArea, p1: & quadrel::LabelMap) -> Vec<f64>  { quadrel_io::GroundArea::of_values(p0, p1) }
fn GroundArea_of_components<'this>(p0: &'this quadrel_io::GroundArea, p1: & quadrel::LabelMap, p2: quadrel::Connectivity) -> (Vec<quadrel::Component>, Vec<f64>, )  { quadrel_io::GroundArea::of_components(p0, p1, p2) }
fn GroundArea_of<'this>(p0: &'this quadrel_io::GroundArea, p1: quadrel::Rect) -> f64  { quadrel_io::GroundArea::of(p0, p1) }
fn GroundArea_41() where quadrel_io::GroundArea: Send {}
fn GroundArea_42() where quadrel_io::GroundArea: Sync {}
fn GroundArea_43() where quadrel_io::GroundArea: Unpin {}
fn GroundArea_44() where quadrel_io::GroundArea: std::panic::UnwindSafe {}
fn GroundArea_45() where quadrel_io::GroundArea: std::panic::RefUnwindSafe {}
fn GroundArea_46() where quadrel_io::GroundArea: Clone {}
fn GroundArea_47() where quadrel_io::GroundArea: std::fmt::Debug {}
fn Transform(it: quadrel_io::Transform) -> quadrel_io::Transform  {  it }
const _: quadrel_io::Transform = quadrel_io::Transform::IDENTITY;
fn Transform_new(p0: [f64; 6]) -> Option<quadrel_io::Transform>  { quadrel_io::Transform::new(p0) }
fn Transform_terms(p0: quadrel_io::Transform) -> [f64; 6]  { quadrel_io::Transform::terms(p0) }
fn Transform_apply(p0: quadrel_io::Transform, p1: [f64; 2]) -> [f64; 2]  { quadrel_io::Transform::apply(p0, p1) }
fn Transform_to_pixels(p0: quadrel_io::Transform, p1: [f64; 2]) -> [f64; 2]  { quadrel_io::Transform::to_pixels(p0, p1) }
fn Transform_pixel_at(p0: quadrel_io::Transform, p1: [f64; 2], p2: quadrel::Frame) -> Option<[u32; 2]>  { quadrel_io::Transform::pixel_at(p0, p1, p2) }
fn Transform_spacing(p0: quadrel_io::Transform) -> Option<[f64; 2]>  { quadrel_io::Transform::spacing(p0) }
fn Transform_48() where quadrel_io::Transform: Send {}
fn Transform_49() where quadrel_io::Transform: Sync {}
fn Transform_50() where quadrel_io::Transform: Unpin {}
fn Transform_51() where quadrel_io::Transform: std::panic::UnwindSafe {}
fn Transform_52() where quadrel_io::Transform: std::panic::RefUnwindSafe {}
fn Transform_53() where quadrel_io::Transform: Clone {}
fn Transform_54() where quadrel_io::Transform: Copy {}
fn Transform_55() where quadrel_io::Transform: std::fmt::Debug {}
fn Transform_56() where quadrel_io::Transform: PartialEq {}
fn write_lqt(p0: & quadrel::Region, p1: impl std::io::Write) -> Result<(), quadrel_io::Error>  { quadrel_io::write_lqt(p0, p1) }
fn MemoryLimit(it: quadrel_io::MemoryLimit) -> quadrel_io::MemoryLimit  {  it }
const fn MemoryLimit_new(p0: u64) -> quadrel_io::MemoryLimit  { quadrel_io::MemoryLimit::new(p0) }
fn MemoryLimit_bytes(p0: quadrel_io::MemoryLimit) -> u64  { quadrel_io::MemoryLimit::bytes(p0) }
fn MemoryLimit_57() where quadrel_io::MemoryLimit: Send {}
fn MemoryLimit_58() where quadrel_io::MemoryLimit: Sync {}
fn MemoryLimit_59() where quadrel_io::MemoryLimit: Unpin {}
fn MemoryLimit_60() where quadrel_io::MemoryLimit: std::panic::UnwindSafe {}
fn MemoryLimit_61() where quadrel_io::MemoryLimit: std::panic::RefUnwindSafe {}
fn MemoryLimit_62() where quadrel_io::MemoryLimit: Clone {}
fn MemoryLimit_63() where quadrel_io::MemoryLimit: Copy {}
fn MemoryLimit_64() where quadrel_io::MemoryLimit: std::fmt::Debug {}
fn MemoryLimit_65() where quadrel_io::MemoryLimit: Default {}
fn MemoryLimit_66() where quadrel_io::MemoryLimit: PartialEq {}
fn MemoryLimit_67() where quadrel_io::MemoryLimit: Eq {}
fn Number(it: quadrel_io::Number) -> quadrel_io::Number { match it { quadrel_io::Number::Integer(field_0) => { let _: &quadrel::Value = &field_0; quadrel_io::Number::Integer(field_0) }, quadrel_io::Number::Float(field_0) => { let _: &f64 = &field_0; quadrel_io::Number::Float(field_0) } } }
fn Number_whole(p0: quadrel_io::Number) -> Option<quadrel::Value>  { quadrel_io::Number::whole(p0) }
fn Number_68() where quadrel_io::Number: Send {}
fn Number_69() where quadrel_io::Number: Sync {}
fn Number_70() where quadrel_io::Number: Unpin {}
fn Number_71() where quadrel_io::Number: std::panic::UnwindSafe {}
fn Number_72() where quadrel_io::Number: std::panic::RefUnwindSafe {}
fn Number_73() where quadrel_io::Number: Clone {}
fn Number_74() where quadrel_io::Number: Copy {}
fn Number_75() where quadrel_io::Number: std::fmt::Debug {}
fn Number_76() where quadrel_io::Number: PartialEq {}
fn Number_77() where quadrel_io::Number: PartialOrd {}
fn Number_78() where quadrel_io::Number: std::str::FromStr<Err = quadrel_io::Error> {}
fn Number_79() where quadrel_io::Number: std::fmt::Display {}
fn Existing(it: quadrel_io::Existing) -> quadrel_io::Existing { match it { quadrel_io::Existing::Keep => quadrel_io::Existing::Keep, quadrel_io::Existing::Replace => quadrel_io::Existing::Replace, other => other } }
const _: () = assert!(quadrel_io::Existing::Keep as isize == 0);
const _: () = assert!(quadrel_io::Existing::Replace as isize == 1);
fn Existing_80() where quadrel_io::Existing: Send {}
fn Existing_81() where quadrel_io::Existing: Sync {}
fn Existing_82() where quadrel_io::Existing: Unpin {}
fn Existing_83() where quadrel_io::Existing: std::panic::UnwindSafe {}
fn Existing_84() where quadrel_io::Existing: std::panic::RefUnwindSafe {}
fn Existing_85() where quadrel_io::Existing: Clone {}
fn Existing_86() where quadrel_io::Existing: Copy {}
fn Existing_87() where quadrel_io::Existing: std::fmt::Debug {}
fn Existing_88() where quadrel_io::Existing: PartialEq {}
fn Existing_89() where quadrel_io::Existing: Eq {}
fn Output(it: quadrel_io::Output) -> quadrel_io::Output  {  it }
fn Output_create(p0: impl AsRef<std::path::Path>, p1: quadrel_io::Existing) -> Result<quadrel_io::Output, quadrel_io::Error>  { quadrel_io::Output::create(p0, p1) }
fn Output_path<'this>(p0: &'this quadrel_io::Output) -> &'this std::path::Path  { quadrel_io::Output::path(p0) }
fn Output_temporary_path<'this>(p0: &'this quadrel_io::Output) -> &'this std::path::Path  { quadrel_io::Output::temporary_path(p0) }
fn Output_commit(p0: quadrel_io::Output) -> Result<(), quadrel_io::Error>  { quadrel_io::Output::commit(p0) }
fn Output_90() where quadrel_io::Output: Send {}
fn Output_91() where quadrel_io::Output: Sync {}
fn Output_92() where quadrel_io::Output: Unpin {}
fn Output_93() where quadrel_io::Output: std::panic::UnwindSafe {}
fn Output_94() where quadrel_io::Output: std::panic::RefUnwindSafe {}
fn Output_95() where quadrel_io::Output: std::fmt::Debug {}
fn Output_96() where quadrel_io::Output: std::io::Write {}
fn Output_97() where quadrel_io::Output: std::io::Seek {}
fn Written(it: quadrel_io::Written) -> quadrel_io::Written  { let _: &Vec<String> = &it.notes;let _: &u64 = &it.features; it }
fn Written_98() where quadrel_io::Written: Send {}
fn Written_99() where quadrel_io::Written: Sync {}
fn Written_100() where quadrel_io::Written: Unpin {}
fn Written_101() where quadrel_io::Written: std::panic::UnwindSafe {}
fn Written_102() where quadrel_io::Written: std::panic::RefUnwindSafe {}
fn Written_103() where quadrel_io::Written: Clone {}
fn Written_104() where quadrel_io::Written: std::fmt::Debug {}
fn Written_105() where quadrel_io::Written: Default {}
fn Written_106() where quadrel_io::Written: PartialEq {}
fn Written_107() where quadrel_io::Written: Eq {}
fn Picture(it: quadrel_io::Picture) -> quadrel_io::Picture  { let _: &Option<u32> = &it.size;let _: &bool = &it.grid;let _: &bool = &it.boundaries;let _: &Option<[u32; 2]> = &it.leaf_at;let _: &Option<String> = &it.title; it }
const _: u32 = quadrel_io::Picture::MAX_SIZE;
fn Picture_draw<'this>(p0: &'this quadrel_io::Picture, p1: & quadrel_io::Raster, p2: quadrel_io::PictureFormat, p3: impl std::io::Write) -> Result<[u32; 2], quadrel_io::Error>  { quadrel_io::Picture::draw(p0, p1, p2, p3) }
fn Picture_write<'this>(p0: &'this quadrel_io::Picture, p1: & quadrel_io::Raster, p2: quadrel_io::Output) -> Result<[u32; 2], quadrel_io::Error>  { quadrel_io::Picture::write(p0, p1, p2) }
fn Picture_108() where quadrel_io::Picture: Send {}
fn Picture_109() where quadrel_io::Picture: Sync {}
fn Picture_110() where quadrel_io::Picture: Unpin {}
fn Picture_111() where quadrel_io::Picture: std::panic::UnwindSafe {}
fn Picture_112() where quadrel_io::Picture: std::panic::RefUnwindSafe {}
fn Picture_113() where quadrel_io::Picture: Clone {}
fn Picture_114() where quadrel_io::Picture: std::fmt::Debug {}
fn Picture_115() where quadrel_io::Picture: Default {}
fn PictureFormat(it: quadrel_io::PictureFormat) -> quadrel_io::PictureFormat { match it { quadrel_io::PictureFormat::Png => quadrel_io::PictureFormat::Png, quadrel_io::PictureFormat::Svg => quadrel_io::PictureFormat::Svg, other => other } }
const _: () = assert!(quadrel_io::PictureFormat::Png as isize == 0);
const _: () = assert!(quadrel_io::PictureFormat::Svg as isize == 1);
fn PictureFormat_from_path(p0: & std::path::Path) -> Result<quadrel_io::PictureFormat, quadrel_io::Error>  { quadrel_io::PictureFormat::from_path(p0) }
fn PictureFormat_116() where quadrel_io::PictureFormat: Send {}
fn PictureFormat_117() where quadrel_io::PictureFormat: Sync {}
fn PictureFormat_118() where quadrel_io::PictureFormat: Unpin {}
fn PictureFormat_119() where quadrel_io::PictureFormat: std::panic::UnwindSafe {}
fn PictureFormat_120() where quadrel_io::PictureFormat: std::panic::RefUnwindSafe {}
fn PictureFormat_121() where quadrel_io::PictureFormat: Clone {}
fn PictureFormat_122() where quadrel_io::PictureFormat: Copy {}
fn PictureFormat_123() where quadrel_io::PictureFormat: std::fmt::Debug {}
fn PictureFormat_124() where quadrel_io::PictureFormat: PartialEq {}
fn PictureFormat_125() where quadrel_io::PictureFormat: Eq {}
fn PolygonFile(it: quadrel_io::PolygonFile) -> quadrel_io::PolygonFile  {  it }
fn PolygonFile_read(p0: impl AsRef<std::path::Path>, p1: Option<& str>, p2: quadrel_io::MemoryLimit) -> Result<quadrel_io::PolygonFile, quadrel_io::Error>  { quadrel_io::PolygonFile::read(p0, p1, p2) }
fn PolygonFile_rasterize(p0: quadrel_io::PolygonFile, p1: quadrel::Frame, p2: & quadrel_io::Georef) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::PolygonFile::rasterize(p0, p1, p2) }
fn PolygonFile_126() where quadrel_io::PolygonFile: Send {}
fn PolygonFile_127() where quadrel_io::PolygonFile: Sync {}
fn PolygonFile_128() where quadrel_io::PolygonFile: Unpin {}
fn PolygonFile_129() where quadrel_io::PolygonFile: std::panic::UnwindSafe {}
fn PolygonFile_130() where quadrel_io::PolygonFile: std::panic::RefUnwindSafe {}
fn PolygonFile_131() where quadrel_io::PolygonFile: std::fmt::Debug {}
fn Progress<'a>(it: &'a (dyn Fn(u64, u64) -> std::ops::ControlFlow<()> + Sync)) -> quadrel_io::Progress<'a> { it }
fn Colors(it: quadrel_io::Colors) -> quadrel_io::Colors { match it { quadrel_io::Colors::Palette(field_0) => { let _: &Vec<[u8; 4]> = &field_0; quadrel_io::Colors::Palette(field_0) }, quadrel_io::Colors::Rgb => quadrel_io::Colors::Rgb, other => other } }
fn Colors_132() where quadrel_io::Colors: Send {}
fn Colors_133() where quadrel_io::Colors: Sync {}
fn Colors_134() where quadrel_io::Colors: Unpin {}
fn Colors_135() where quadrel_io::Colors: std::panic::UnwindSafe {}
fn Colors_136() where quadrel_io::Colors: std::panic::RefUnwindSafe {}
fn Colors_137() where quadrel_io::Colors: Clone {}
fn Colors_138() where quadrel_io::Colors: std::fmt::Debug {}
fn Colors_139() where quadrel_io::Colors: PartialEq {}
fn Colors_140() where quadrel_io::Colors: Eq {}
fn DataType(it: quadrel_io::DataType) -> quadrel_io::DataType { match it { quadrel_io::DataType::UInt8 => quadrel_io::DataType::UInt8, quadrel_io::DataType::UInt16 => quadrel_io::DataType::UInt16, quadrel_io::DataType::UInt32 => quadrel_io::DataType::UInt32, quadrel_io::DataType::UInt64 => quadrel_io::DataType::UInt64, quadrel_io::DataType::Int8 => quadrel_io::DataType::Int8, quadrel_io::DataType::Int16 => quadrel_io::DataType::Int16, quadrel_io::DataType::Int32 => quadrel_io::DataType::Int32, quadrel_io::DataType::Int64 => quadrel_io::DataType::Int64, quadrel_io::DataType::Float16 => quadrel_io::DataType::Float16, quadrel_io::DataType::Float32 => quadrel_io::DataType::Float32, quadrel_io::DataType::Float64 => quadrel_io::DataType::Float64, other => other } }
const _: () = assert!(quadrel_io::DataType::UInt8 as isize == 0);
const _: () = assert!(quadrel_io::DataType::UInt16 as isize == 1);
const _: () = assert!(quadrel_io::DataType::UInt32 as isize == 2);
const _: () = assert!(quadrel_io::DataType::UInt64 as isize == 3);
const _: () = assert!(quadrel_io::DataType::Int8 as isize == 4);
const _: () = assert!(quadrel_io::DataType::Int16 as isize == 5);
const _: () = assert!(quadrel_io::DataType::Int32 as isize == 6);
const _: () = assert!(quadrel_io::DataType::Int64 as isize == 7);
const _: () = assert!(quadrel_io::DataType::Float16 as isize == 8);
const _: () = assert!(quadrel_io::DataType::Float32 as isize == 9);
const _: () = assert!(quadrel_io::DataType::Float64 as isize == 10);
fn DataType_from_name(p0: & str) -> Option<quadrel_io::DataType>  { quadrel_io::DataType::from_name(p0) }
fn DataType_holds(p0: quadrel_io::DataType, p1: quadrel::Value) -> bool  { quadrel_io::DataType::holds(p0, p1) }
fn DataType_141() where quadrel_io::DataType: Send {}
fn DataType_142() where quadrel_io::DataType: Sync {}
fn DataType_143() where quadrel_io::DataType: Unpin {}
fn DataType_144() where quadrel_io::DataType: std::panic::UnwindSafe {}
fn DataType_145() where quadrel_io::DataType: std::panic::RefUnwindSafe {}
fn DataType_146() where quadrel_io::DataType: Clone {}
fn DataType_147() where quadrel_io::DataType: Copy {}
fn DataType_148() where quadrel_io::DataType: std::fmt::Debug {}
fn DataType_149() where quadrel_io::DataType: PartialEq {}
fn DataType_150() where quadrel_io::DataType: Eq {}
fn DataType_151() where quadrel_io::DataType: std::hash::Hash {}
fn DataType_152() where quadrel_io::DataType: std::fmt::Display {}
fn Raster(it: quadrel_io::Raster) -> quadrel_io::Raster  { let _: &quadrel::LabelMap = &it.labels;let _: &quadrel_io::DataType = &it.dtype;let _: &Option<quadrel_io::Number> = &it.nodata;let _: &bool = &it.masked;let _: &Option<quadrel_io::Colors> = &it.colors;let _: &quadrel_io::Georef = &it.georef;let _: &Vec<String> = &it.notes; it }
fn Raster_write_qdr<'this>(p0: &'this quadrel_io::Raster, p1: impl std::io::Write, p2: & quadrel_io::WriteOptions<'_>) -> Result<(), quadrel_io::Error>  { quadrel_io::Raster::write_qdr(p0, p1, p2) }
fn Raster_from_labels(p0: quadrel::LabelMap, p1: quadrel_io::Georef) -> quadrel_io::Raster  { quadrel_io::Raster::from_labels(p0, p1) }
fn Raster_with_labels<'this>(p0: &'this quadrel_io::Raster, p1: quadrel::LabelMap) -> quadrel_io::Raster  { quadrel_io::Raster::with_labels(p0, p1) }
fn Raster_from_region(p0: quadrel::Region, p1: quadrel_io::Georef) -> quadrel_io::Raster  { quadrel_io::Raster::from_region(p0, p1) }
fn Raster_is_region<'this>(p0: &'this quadrel_io::Raster) -> bool  { quadrel_io::Raster::is_region(p0) }
fn Raster_write<'this>(p0: &'this quadrel_io::Raster, p1: quadrel_io::Output, p2: & quadrel_io::WriteOptions<'_>) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::Raster::write(p0, p1, p2) }
fn Raster_153() where quadrel_io::Raster: Send {}
fn Raster_154() where quadrel_io::Raster: Sync {}
fn Raster_155() where quadrel_io::Raster: Unpin {}
fn Raster_156() where quadrel_io::Raster: std::panic::UnwindSafe {}
fn Raster_157() where quadrel_io::Raster: std::panic::RefUnwindSafe {}
fn Raster_158() where quadrel_io::Raster: Clone {}
fn Raster_159() where quadrel_io::Raster: std::fmt::Debug {}
fn Nodata(it: quadrel_io::Nodata) -> quadrel_io::Nodata { match it { quadrel_io::Nodata::FromFile => quadrel_io::Nodata::FromFile, quadrel_io::Nodata::None => quadrel_io::Nodata::None, quadrel_io::Nodata::Value(field_0) => { let _: &quadrel_io::Number = &field_0; quadrel_io::Nodata::Value(field_0) }, other => other } }
fn Nodata_160() where quadrel_io::Nodata: Send {}
fn Nodata_161() where quadrel_io::Nodata: Sync {}
fn Nodata_162() where quadrel_io::Nodata: Unpin {}
fn Nodata_163() where quadrel_io::Nodata: std::panic::UnwindSafe {}
fn Nodata_164() where quadrel_io::Nodata: std::panic::RefUnwindSafe {}
fn Nodata_165() where quadrel_io::Nodata: Clone {}
fn Nodata_166() where quadrel_io::Nodata: Copy {}
fn Nodata_167() where quadrel_io::Nodata: std::fmt::Debug {}
fn Nodata_168() where quadrel_io::Nodata: Default {}
fn Nodata_169() where quadrel_io::Nodata: PartialEq {}
fn Nodata_170() where quadrel_io::Nodata: std::str::FromStr<Err = quadrel_io::Error> {}
fn RasterFile<'a>(it: quadrel_io::RasterFile<'a>) -> quadrel_io::RasterFile<'a>  {  it }
fn RasterFile_describe<'this, 'a>(p0: &'this quadrel_io::RasterFile<'a>) -> &'this quadrel_io::Raster  { quadrel_io::RasterFile::describe(p0) }
fn RasterFile_read<'this, 'a>(p0: &'this quadrel_io::RasterFile<'a>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::RasterFile::read(p0) }
fn RasterFile_read_part<'this, 'a>(p0: &'this quadrel_io::RasterFile<'a>, p1: quadrel::Rect, p2: quadrel_io::MemoryLimit) -> Result<quadrel::LabelMap, quadrel_io::Error>  { quadrel_io::RasterFile::read_part(p0, p1, p2) }
fn RasterFile_171<'a>(_: quadrel_io::RasterFile<'a>)  { fn is<S: Send>() {} is::<quadrel_io::RasterFile<'a>>(); }
fn RasterFile_172<'a>(_: quadrel_io::RasterFile<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::RasterFile<'a>>(); }
fn RasterFile_173<'a>(_: quadrel_io::RasterFile<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::RasterFile<'a>>(); }
fn RasterFile_174(_: quadrel_io::RasterFile<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::RasterFile<'_>>(); }
fn ReadOptions<'a>(it: quadrel_io::ReadOptions<'a>) -> quadrel_io::ReadOptions<'a>  { let _: &Option<quadrel_io::Selection> = &it.select;let _: &bool = &it.merge;let _: &quadrel_io::Nodata = &it.nodata;let _: &Option<usize> = &it.band;let _: &Option<quadrel::Rect> = &it.window;let _: &Option<quadrel_io::Crs> = &it.crs;let _: &quadrel_io::MemoryLimit = &it.memory_limit;let _: &Option<quadrel_io::Progress<'a>> = &it.progress; it }
fn ReadOptions_read<'this, 'a>(p0: &'this quadrel_io::ReadOptions<'a>, p1: impl AsRef<std::path::Path>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::ReadOptions::read(p0, p1) }
fn ReadOptions_open<'this, 'a>(p0: &'this quadrel_io::ReadOptions<'a>, p1: impl AsRef<std::path::Path>) -> Result<quadrel_io::RasterFile<'a>, quadrel_io::Error>  { quadrel_io::ReadOptions::open(p0, p1) }
fn ReadOptions_read_qdr<'this, 'a>(p0: &'this quadrel_io::ReadOptions<'a>, p1: & [u8]) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::ReadOptions::read_qdr(p0, p1) }
fn ReadOptions_175<'a>(_: quadrel_io::ReadOptions<'a>)  { fn is<S: Send>() {} is::<quadrel_io::ReadOptions<'a>>(); }
fn ReadOptions_176<'a>(_: quadrel_io::ReadOptions<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::ReadOptions<'a>>(); }
fn ReadOptions_177<'a>(_: quadrel_io::ReadOptions<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::ReadOptions<'a>>(); }
fn ReadOptions_178<'a>(_: quadrel_io::ReadOptions<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::ReadOptions<'a>>(); }
fn ReadOptions_179<'a>(_: quadrel_io::ReadOptions<'a>)  { fn is<S: Default>() {} is::<quadrel_io::ReadOptions<'a>>(); }
fn ReadOptions_180(_: quadrel_io::ReadOptions<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::ReadOptions<'_>>(); }
fn is_raster(p0: impl AsRef<std::path::Path>) -> bool  { quadrel_io::is_raster(p0) }
fn read(p0: impl AsRef<std::path::Path>) -> Result<quadrel_io::Raster, quadrel_io::Error>  { quadrel_io::read(p0) }
fn Selection(it: quadrel_io::Selection) -> quadrel_io::Selection  {  it }
fn Selection_contains<'this>(p0: &'this quadrel_io::Selection, p1: quadrel_io::Number) -> bool  { quadrel_io::Selection::contains(p0, p1) }
fn Selection_181() where quadrel_io::Selection: Send {}
fn Selection_182() where quadrel_io::Selection: Sync {}
fn Selection_183() where quadrel_io::Selection: Unpin {}
fn Selection_184() where quadrel_io::Selection: std::panic::UnwindSafe {}
fn Selection_185() where quadrel_io::Selection: std::panic::RefUnwindSafe {}
fn Selection_186() where quadrel_io::Selection: Clone {}
fn Selection_187() where quadrel_io::Selection: std::fmt::Debug {}
fn Selection_188() where quadrel_io::Selection: PartialEq {}
fn Selection_189() where quadrel_io::Selection: std::str::FromStr<Err = quadrel_io::Error> {}
fn Tiled<'a>(it: quadrel_io::Tiled<'a>) -> quadrel_io::Tiled<'a>  {  it }
fn Tiled_new<'a>(p0: &'a quadrel_io::RasterFile<'a>, p1: quadrel_io::MemoryLimit) -> quadrel_io::Tiled<'a>  { quadrel_io::Tiled::new(p0, p1) }
fn Tiled_progress<'a>(p0: quadrel_io::Tiled<'a>, p1: quadrel_io::Progress<'a>) -> quadrel_io::Tiled<'a>  { quadrel_io::Tiled::progress(p0, p1) }
fn Tiled_components<'this, 'a>(p0: &'this quadrel_io::Tiled<'a>, p1: quadrel::Connectivity, p2: impl FnMut(& quadrel::Finished) -> Result<(), quadrel_io::Error>) -> Result<(), quadrel_io::Error>  { quadrel_io::Tiled::components(p0, p1, p2) }
fn Tiled_measure<'this, 'a>(p0: &'this quadrel_io::Tiled<'a>, p1: quadrel::Connectivity) -> Result<quadrel_io::Measures, quadrel_io::Error>  { quadrel_io::Tiled::measure(p0, p1) }
fn Tiled_crosstab<'this, 'a>(p0: &'this quadrel_io::Tiled<'a>, p1: & quadrel_io::RasterFile<'_>) -> Result<quadrel_io::Crosstab, quadrel_io::Error>  { quadrel_io::Tiled::crosstab(p0, p1) }
fn Tiled_190<'a>(_: quadrel_io::Tiled<'a>)  { fn is<S: Send>() {} is::<quadrel_io::Tiled<'a>>(); }
fn Tiled_191<'a>(_: quadrel_io::Tiled<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::Tiled<'a>>(); }
fn Tiled_192<'a>(_: quadrel_io::Tiled<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::Tiled<'a>>(); }
fn Tiled_193<'a>(_: quadrel_io::Tiled<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::Tiled<'a>>(); }
fn Tiled_194<'a>(_: quadrel_io::Tiled<'a>)  { fn is<S: Copy>() {} is::<quadrel_io::Tiled<'a>>(); }
fn Tiled_195(_: quadrel_io::Tiled<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::Tiled<'_>>(); }
fn Crosstab(it: quadrel_io::Crosstab) -> quadrel_io::Crosstab  { let _: &Vec<([quadrel::Value; 2], u64, )> = &it.rows;let _: &Option<Vec<f64>> = &it.ground;let _: &[u64; 2] = &it.present; it }
fn Crosstab_new(p0: & quadrel::LabelMap, p1: & quadrel::LabelMap, p2: Option<& quadrel_io::GroundArea>) -> Result<quadrel_io::Crosstab, quadrel_io::Error>  { quadrel_io::Crosstab::new(p0, p1, p2) }
fn Crosstab_196() where quadrel_io::Crosstab: Send {}
fn Crosstab_197() where quadrel_io::Crosstab: Sync {}
fn Crosstab_198() where quadrel_io::Crosstab: Unpin {}
fn Crosstab_199() where quadrel_io::Crosstab: std::panic::UnwindSafe {}
fn Crosstab_200() where quadrel_io::Crosstab: std::panic::RefUnwindSafe {}
fn Crosstab_201() where quadrel_io::Crosstab: Clone {}
fn Crosstab_202() where quadrel_io::Crosstab: std::fmt::Debug {}
fn Crosstab_203() where quadrel_io::Crosstab: Default {}
fn Crosstab_204() where quadrel_io::Crosstab: PartialEq {}
fn Measures(it: quadrel_io::Measures) -> quadrel_io::Measures  { let _: &Vec<quadrel::Class> = &it.rows;let _: &Option<Vec<f64>> = &it.ground; it }
fn Measures_new(p0: & quadrel::LabelMap, p1: quadrel::Connectivity, p2: Option<& quadrel_io::GroundArea>) -> quadrel_io::Measures  { quadrel_io::Measures::new(p0, p1, p2) }
fn Measures_205() where quadrel_io::Measures: Send {}
fn Measures_206() where quadrel_io::Measures: Sync {}
fn Measures_207() where quadrel_io::Measures: Unpin {}
fn Measures_208() where quadrel_io::Measures: std::panic::UnwindSafe {}
fn Measures_209() where quadrel_io::Measures: std::panic::RefUnwindSafe {}
fn Measures_210() where quadrel_io::Measures: Clone {}
fn Measures_211() where quadrel_io::Measures: std::fmt::Debug {}
fn Measures_212() where quadrel_io::Measures: Default {}
fn Measures_213() where quadrel_io::Measures: PartialEq {}
fn Columns(it: quadrel_io::Columns) -> quadrel_io::Columns  { let _: &Vec<u64> = &it.ids;let _: &Vec<quadrel::Value> = &it.values;let _: &Vec<u64> = &it.areas;let _: &Vec<u64> = &it.perimeters;let _: &Vec<u8> = &it.wkb;let _: &Vec<usize> = &it.ends;let _: &Vec<[f64; 4]> = &it.bounds; it }
fn Columns_geometries<'this>(p0: &'this quadrel_io::Columns) -> impl Iterator<Item = &'this [u8]>  { quadrel_io::Columns::geometries(p0) }
fn Columns_214() where quadrel_io::Columns: Send {}
fn Columns_215() where quadrel_io::Columns: Sync {}
fn Columns_216() where quadrel_io::Columns: Unpin {}
fn Columns_217() where quadrel_io::Columns: std::panic::UnwindSafe {}
fn Columns_218() where quadrel_io::Columns: std::panic::RefUnwindSafe {}
fn Columns_219() where quadrel_io::Columns: Clone {}
fn Columns_220() where quadrel_io::Columns: std::fmt::Debug {}
fn Columns_221() where quadrel_io::Columns: Default {}
fn Columns_222() where quadrel_io::Columns: PartialEq {}
fn Layer<'a>(it: quadrel_io::Layer<'a>) -> quadrel_io::Layer<'a>  {  it }
fn Layer_columns<'this>(p0: &'this quadrel_io::Layer<'_>, p1: impl FnMut(quadrel_io::Columns) + Send) -> Result<(), quadrel_io::Error>  { quadrel_io::Layer::columns(p0, p1) }
fn Layer_new<'a>(p0: &'a quadrel::Polygons, p1: & quadrel_io::Georef) -> quadrel_io::Layer<'a>  { quadrel_io::Layer::new(p0, p1) }
fn Layer_in_tiles<'a>(p0: quadrel_io::Tiled<'a>, p1: quadrel::Connectivity) -> quadrel_io::Layer<'a>  { quadrel_io::Layer::in_tiles(p0, p1) }
fn Layer_name<'a>(p0: quadrel_io::Layer<'a>, p1: &'a str) -> Result<quadrel_io::Layer<'a>, quadrel_io::Error>  { quadrel_io::Layer::name(p0, p1) }
fn Layer_field<'a>(p0: quadrel_io::Layer<'a>, p1: &'a str) -> Result<quadrel_io::Layer<'a>, quadrel_io::Error>  { quadrel_io::Layer::field(p0, p1) }
fn Layer_colors<'a>(p0: quadrel_io::Layer<'a>, p1: Option<&'a quadrel_io::Colors>) -> quadrel_io::Layer<'a>  { quadrel_io::Layer::colors(p0, p1) }
fn Layer_in_wgs84<'a>(p0: quadrel_io::Layer<'a>) -> Result<quadrel_io::Layer<'a>, quadrel_io::Error>  { quadrel_io::Layer::in_wgs84(p0) }
fn Layer_progress<'a>(p0: quadrel_io::Layer<'a>, p1: quadrel_io::Progress<'a>) -> quadrel_io::Layer<'a>  { quadrel_io::Layer::progress(p0, p1) }
fn Layer_memory_limit<'a>(p0: quadrel_io::Layer<'a>, p1: quadrel_io::MemoryLimit) -> quadrel_io::Layer<'a>  { quadrel_io::Layer::memory_limit(p0, p1) }
fn Layer_write<'this, 'a>(p0: &'this quadrel_io::Layer<'a>, p1: quadrel_io::Output) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::Layer::write(p0, p1) }
fn Layer_write_geojson<'this, 'a>(p0: &'this quadrel_io::Layer<'a>, p1: impl std::io::Write + Send) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::Layer::write_geojson(p0, p1) }
fn Layer_notes<'this, 'a>(p0: &'this quadrel_io::Layer<'a>) -> &'this [String]  { quadrel_io::Layer::notes(p0) }
fn Layer_crs<'this, 'a>(p0: &'this quadrel_io::Layer<'a>) -> Option<&'this quadrel_io::Crs>  { quadrel_io::Layer::crs(p0) }
fn Layer_223<'a>(_: quadrel_io::Layer<'a>)  { fn is<S: Send>() {} is::<quadrel_io::Layer<'a>>(); }
fn Layer_224<'a>(_: quadrel_io::Layer<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::Layer<'a>>(); }
fn Layer_225<'a>(_: quadrel_io::Layer<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::Layer<'a>>(); }
fn Layer_226(_: quadrel_io::Layer<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::Layer<'_>>(); }
fn VectorFormat(it: quadrel_io::VectorFormat) -> quadrel_io::VectorFormat { match it { quadrel_io::VectorFormat::GeoJson => quadrel_io::VectorFormat::GeoJson, quadrel_io::VectorFormat::GeoPackage => quadrel_io::VectorFormat::GeoPackage, quadrel_io::VectorFormat::FlatGeobuf => quadrel_io::VectorFormat::FlatGeobuf, quadrel_io::VectorFormat::GeoParquet => quadrel_io::VectorFormat::GeoParquet, quadrel_io::VectorFormat::Svg => quadrel_io::VectorFormat::Svg, other => other } }
const _: () = assert!(quadrel_io::VectorFormat::GeoJson as isize == 0);
const _: () = assert!(quadrel_io::VectorFormat::GeoPackage as isize == 1);
const _: () = assert!(quadrel_io::VectorFormat::FlatGeobuf as isize == 2);
const _: () = assert!(quadrel_io::VectorFormat::GeoParquet as isize == 3);
const _: () = assert!(quadrel_io::VectorFormat::Svg as isize == 4);
fn VectorFormat_from_path(p0: & std::path::Path) -> Result<quadrel_io::VectorFormat, quadrel_io::Error>  { quadrel_io::VectorFormat::from_path(p0) }
fn VectorFormat_227() where quadrel_io::VectorFormat: Send {}
fn VectorFormat_228() where quadrel_io::VectorFormat: Sync {}
fn VectorFormat_229() where quadrel_io::VectorFormat: Unpin {}
fn VectorFormat_230() where quadrel_io::VectorFormat: std::panic::UnwindSafe {}
fn VectorFormat_231() where quadrel_io::VectorFormat: std::panic::RefUnwindSafe {}
fn VectorFormat_232() where quadrel_io::VectorFormat: Clone {}
fn VectorFormat_233() where quadrel_io::VectorFormat: Copy {}
fn VectorFormat_234() where quadrel_io::VectorFormat: std::fmt::Debug {}
fn VectorFormat_235() where quadrel_io::VectorFormat: PartialEq {}
fn VectorFormat_236() where quadrel_io::VectorFormat: Eq {}
fn RasterFormat(it: quadrel_io::RasterFormat) -> quadrel_io::RasterFormat { match it { quadrel_io::RasterFormat::GeoTiff => quadrel_io::RasterFormat::GeoTiff, quadrel_io::RasterFormat::Png => quadrel_io::RasterFormat::Png, quadrel_io::RasterFormat::Lqt => quadrel_io::RasterFormat::Lqt, quadrel_io::RasterFormat::Qdr => quadrel_io::RasterFormat::Qdr, quadrel_io::RasterFormat::Netpbm => quadrel_io::RasterFormat::Netpbm, quadrel_io::RasterFormat::AsciiGrid => quadrel_io::RasterFormat::AsciiGrid, quadrel_io::RasterFormat::Npy => quadrel_io::RasterFormat::Npy, other => other } }
const _: () = assert!(quadrel_io::RasterFormat::GeoTiff as isize == 0);
const _: () = assert!(quadrel_io::RasterFormat::Png as isize == 1);
const _: () = assert!(quadrel_io::RasterFormat::Lqt as isize == 2);
const _: () = assert!(quadrel_io::RasterFormat::Qdr as isize == 3);
const _: () = assert!(quadrel_io::RasterFormat::Netpbm as isize == 4);
const _: () = assert!(quadrel_io::RasterFormat::AsciiGrid as isize == 5);
const _: () = assert!(quadrel_io::RasterFormat::Npy as isize == 6);
fn RasterFormat_from_path(p0: & std::path::Path) -> Result<quadrel_io::RasterFormat, quadrel_io::Error>  { quadrel_io::RasterFormat::from_path(p0) }
fn RasterFormat_237() where quadrel_io::RasterFormat: Send {}
fn RasterFormat_238() where quadrel_io::RasterFormat: Sync {}
fn RasterFormat_239() where quadrel_io::RasterFormat: Unpin {}
fn RasterFormat_240() where quadrel_io::RasterFormat: std::panic::UnwindSafe {}
fn RasterFormat_241() where quadrel_io::RasterFormat: std::panic::RefUnwindSafe {}
fn RasterFormat_242() where quadrel_io::RasterFormat: Clone {}
fn RasterFormat_243() where quadrel_io::RasterFormat: Copy {}
fn RasterFormat_244() where quadrel_io::RasterFormat: std::fmt::Debug {}
fn RasterFormat_245() where quadrel_io::RasterFormat: PartialEq {}
fn RasterFormat_246() where quadrel_io::RasterFormat: Eq {}
fn WriteOptions<'a>(it: quadrel_io::WriteOptions<'a>) -> quadrel_io::WriteOptions<'a>  { let _: &Option<quadrel_io::Progress<'a>> = &it.progress; it }
fn WriteOptions_with_progress<'a>(p0: quadrel_io::Progress<'a>) -> quadrel_io::WriteOptions<'a>  { quadrel_io::WriteOptions::with_progress(p0) }
fn WriteOptions_247<'a>(_: quadrel_io::WriteOptions<'a>)  { fn is<S: Send>() {} is::<quadrel_io::WriteOptions<'a>>(); }
fn WriteOptions_248<'a>(_: quadrel_io::WriteOptions<'a>)  { fn is<S: Sync>() {} is::<quadrel_io::WriteOptions<'a>>(); }
fn WriteOptions_249<'a>(_: quadrel_io::WriteOptions<'a>)  { fn is<S: Unpin>() {} is::<quadrel_io::WriteOptions<'a>>(); }
fn WriteOptions_250<'a>(_: quadrel_io::WriteOptions<'a>)  { fn is<S: Clone>() {} is::<quadrel_io::WriteOptions<'a>>(); }
fn WriteOptions_251<'a>(_: quadrel_io::WriteOptions<'a>)  { fn is<S: Default>() {} is::<quadrel_io::WriteOptions<'a>>(); }
fn WriteOptions_252(_: quadrel_io::WriteOptions<'_>)  { fn is<S: std::fmt::Debug>() {} is::<quadrel_io::WriteOptions<'_>>(); }
fn write_distances(p0: & quadrel::DistanceField, p1: & quadrel_io::Georef, p2: quadrel_io::Output, p3: & quadrel_io::WriteOptions<'_>) -> Result<quadrel_io::Written, quadrel_io::Error>  { quadrel_io::write_distances(p0, p1, p2, p3) }
}
