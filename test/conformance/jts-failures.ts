/** The JTS cases that fail, here and in Shapely, by reason. */
export const KNOWN_FAILURES = {
  "the WKT has a bracket too many": ["general/TestCentroid.xml 10: a.centroid"],
  "the distance to an empty geometry is NaN, where JTS has 0": [
    "general/TestDistance.xml 1: a.distance(b)",
    "general/TestDistance.xml 1: a.distance(b)",
    "general/TestDistance.xml 5: a.distance(b)",
    "general/TestDistance.xml 5: a.distance(b)",
    "general/TestDistance.xml 9: a.distance(b)",
    "general/TestDistance.xml 9: a.distance(b)",
  ],
  "the case expects the collapsed edges that JTS's older overlay kept": [
    "general/TestOverlayAAPrec.xml 5: a.intersection(b, grid_size=1)",
    "general/TestOverlayAAPrec.xml 14: a.intersection(b, grid_size=1)",
    "general/TestOverlayLLPrec.xml 1: a.union(b, grid_size=1)",
  ],
  "GEOS gives another matrix than JTS for a line apart from a multiline": [
    'general/TestRelateLL.xml 26: a.relate_pattern(b, "FF1FF0102")',
  ],
  "a collection is never simple, as in Shapely": [
    "general/TestSimple.xml 42: a.is_simple",
    "general/TestSimple.xml 44: a.is_simple",
  ],
  "the union of empty geometries is an empty collection, as in Shapely": [
    "general/TestUnaryUnion.xml 14: union_all(a)",
    "general/TestUnaryUnion.xml 15: union_all(a)",
    "general/TestUnaryUnion.xml 16: union_all(a)",
    "general/TestUnaryUnion.xml 17: union_all(a)",
  ],
  "as doubles, 0.95 and 0.05 sum to less than 1, so the point is inside": [
    "robust/TestRobustRelateFloat.xml 1: a.contains(b)",
  ],
  "nearly coincident lines are snapped otherwise than in JTS, which changes their length by 1%": [
    "robust/overlay/TestOverlay-pg-list.xml 4: union_all(a).length",
  ],
  "a line of no length equals its point": ["validate/TestRelatePL.xml 2: a.equals(b)"],
};
