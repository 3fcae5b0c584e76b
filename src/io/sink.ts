/** Where bytes go. A write settles once there is room for the next. */
export interface Destination {
  write(data: Uint8Array | string): Promise<void>;
}
