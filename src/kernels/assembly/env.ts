/** Imported from the host, which may throw to end the kernel's call. */
export declare function poll(): void;
