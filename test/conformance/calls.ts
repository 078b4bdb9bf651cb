// Calls as they are written in Python. `b` is the other series.

const lines = (text) => text.trim().split(/\s*[;\n]\s*/);

export const UNARY = lines(`
  area; length; centroid; bounds; geom_type; x; y; z; m; has_z; has_m; is_empty; is_closed; is_ccw; is_ring
  is_simple; is_valid; is_valid_reason(); exterior; interiors; boundary; convex_hull; envelope
  count_coordinates(); count_geometries(); count_interior_rings(); get_geometry(0); get_geometry(-1); get_geometry(2)
  get_coordinates(); get_coordinates(include_z=True, include_m=True); get_precision()
  buffer(1.5); buffer(-0.5); buffer(0); buffer(2, quad_segs=3); buffer(1, cap_style="flat", join_style="bevel")
  buffer(1, cap_style="square", join_style="mitre", mitre_limit=1.2); buffer(1, single_sided=True)
  offset_curve(0.5); offset_curve(-0.5, join_style="mitre", mitre_limit=2); offset_curve(1, quad_segs=2)
  concave_hull(); concave_hull(0.4, allow_holes=True); constrained_delaunay_triangles(); extract_unique_points()
  minimum_rotated_rectangle(); minimum_bounding_circle(); minimum_bounding_radius(); minimum_clearance()
  minimum_clearance_line(); representative_point(); normalize(); reverse(); orient_polygons()
  orient_polygons(exterior_cw=True); make_valid(); make_valid(method="structure")
  make_valid(method="structure", keep_collapsed=False); simplify(1); simplify(2.5, preserve_topology=False)
  segmentize(300); remove_repeated_points(); remove_repeated_points(2); set_precision(3)
  set_precision(3, mode="pointwise"); set_precision(3, mode="keep_collapsed"); set_precision(2).get_precision()
  set_precision(2).buffer(3); clip_by_rect(1, 1, 6, 7); force_2d(); force_3d(); force_3d(4)
  line_merge(); line_merge(directed=True); interpolate(3); interpolate(-1); interpolate(0.4, normalized=True)
  affine_transform([2, 1, 0.5, 3, 4, 5]); affine_transform([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
  translate(1, 2, 3); translate(yoff=2); rotate(90); rotate(33, origin="centroid")
  rotate(1, origin=[1, 2], use_radians=True); scale(2, 3); scale(2, -1, 4, origin=[1, 2, 3])
  scale(yfact=2, origin="centroid"); skew(20, 10); skew(xs=0.3, origin=[0, 0], use_radians=True)
  to_wkt(); to_wkt(rounding_precision=0); to_wkt(rounding_precision=2, trim=False); to_wkt(output_dimension=2)
  to_wkt(output_dimension=3, old_3d=True); to_wkb(hex=True); to_wkb(hex=True, flavor="iso", byte_order=0)
  to_wkb(hex=True, output_dimension=3)
`);

export const BINARY = lines(`
  intersects(b); disjoint(b); contains(b); contains_properly(b); within(b); covers(b); covered_by(b); touches(b)
  crosses(b); overlaps(b); geom_equals(b); geom_equals_exact(b, 1.5); geom_equals_identical(b); relate(b)
  relate_pattern(b, "T*****F**"); distance(b); dwithin(b, 2.5); hausdorff_distance(b)
  hausdorff_distance(b, densify=0.25); frechet_distance(b); intersection(b); union(b); difference(b)
  symmetric_difference(b); intersection(b, grid_size=2); union(b, grid_size=2); difference(b, grid_size=2)
  symmetric_difference(b, grid_size=2); shortest_line(b); shared_paths(b); snap(b, 1.1); project(b)
  project(b, normalized=True)
`);

export const WHOLE = lines(`
  total_bounds; union_all(); union_all(grid_size=2); union_all(method="disjoint_subset"); intersection_all()
  delaunay_triangles(); delaunay_triangles(tolerance=1, only_edges=True); voronoi_polygons()
  voronoi_polygons(only_edges=True); polygonize(); polygonize(node=False); polygonize(full=True); build_area()
  build_area(node=False); hilbert_distance(); hilbert_distance(total_bounds=[0, 0, 8, 8], level=5)
  is_valid_coverage(); is_valid_coverage(gap_width=1); invalid_coverage_edges(); simplify_coverage(1)
  simplify_coverage(1, simplify_boundary=False); union_all(method="coverage")
`);
