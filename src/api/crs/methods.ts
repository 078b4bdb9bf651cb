export abstract class CrsMethods {}
