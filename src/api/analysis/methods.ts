export abstract class GeoAnalysisMethods {}
