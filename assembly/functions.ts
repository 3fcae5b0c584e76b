// The exports of math.ts, as the kernel imports them.

export declare function exp(x: v128): v128;
export declare function log(x: v128): v128;
export declare function sin(x: v128): v128;
export declare function cos(x: v128): v128;
export declare function tanh(x: v128): v128;
export declare function pow(x: v128, y: v128): v128;
export declare function atan(x: v128): v128;
