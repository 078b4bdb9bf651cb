export abstract class ExploreMethods {}
