;; The functions of a `sqlite3_io_methods` and then of a `sqlite3_vfs`, which SQLite can call only through its table.
;; Those with a fixed answer are here. The others are in file-system.ts, which is given each offset as a float.
(module
  (import "host" "table" (table 0 funcref))
  (import "host" "first" (global $first i32))
  (import "host" "close" (func $close (param i32) (result i32)))
  (import "host" "read" (func $readAt (param i32 i32 i32 f64) (result i32)))
  (import "host" "write" (func $writeAt (param i32 i32 i32 f64) (result i32)))
  (import "host" "truncate" (func $truncateAt (param i32 f64) (result i32)))
  (import "host" "sync" (func $sync (param i32 i32) (result i32)))
  (import "host" "size" (func $size (param i32 i32) (result i32)))
  (import "host" "isReserved" (func $isReserved (param i32 i32) (result i32)))
  (import "host" "open" (func $open (param i32 i32 i32 i32 i32) (result i32)))
  (import "host" "remove" (func $remove (param i32 i32 i32) (result i32)))
  (import "host" "exists" (func $exists (param i32 i32 i32 i32) (result i32)))
  (import "host" "fullPath" (func $fullPath (param i32 i32 i32 i32) (result i32)))
  (import "host" "random" (func $random (param i32 i32 i32) (result i32)))
  (import "host" "now" (func $now (param i32 i32) (result i32)))

  (func $read (param i32 i32 i32 i64) (result i32)
    (call $readAt (local.get 0) (local.get 1) (local.get 2) (f64.convert_i64_s (local.get 3))))
  (func $write (param i32 i32 i32 i64) (result i32)
    (call $writeAt (local.get 0) (local.get 1) (local.get 2) (f64.convert_i64_s (local.get 3))))
  (func $truncate (param i32 i64) (result i32)
    (call $truncateAt (local.get 0) (f64.convert_i64_s (local.get 1))))

  (func $ok (param i32 i32) (result i32) (i32.const 0))
  ;; SQLITE_NOTFOUND
  (func $control (param i32 i32 i32) (result i32) (i32.const 12))
  (func $sectorSize (param i32) (result i32) (i32.const 4096))
  ;; SQLITE_IOCAP_POWERSAFE_OVERWRITE
  (func $traits (param i32) (result i32) (i32.const 0x1000))

  (elem (global.get $first)
    $close $read $write $truncate $sync $size $ok $ok $isReserved $control $sectorSize $traits
    $open $remove $exists $fullPath $random $ok $now))
