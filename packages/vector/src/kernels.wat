;; The scan behind every search and all training. code-table.ts lays out the memory.
;;
;; A row is five f64 (scale, error, squared length, that of its prefix, stamp) and then int8 codes, padded with zeros to
;; a multiple of 16. It stands for the point scale * codes. The query is as many int16, at address 0, with its own scale.
(module
  (memory (export "memory") 1)

  ;; The distance from the query to a row, given the four partial sums of their dot product.
  (func $finish
    (param $sums v128) (param $row i32) (param $field i32) (param $scale f64) (param $squared f64) (param $caution f64)
    (result f64)
    (local $dot f64)
    (local.set $dot
      (f64.convert_i32_s
        (i32.add
          (i32.add (i32x4.extract_lane 0 (local.get $sums)) (i32x4.extract_lane 1 (local.get $sums)))
          (i32.add (i32x4.extract_lane 2 (local.get $sums)) (i32x4.extract_lane 3 (local.get $sums))))))
    (f64.sub
      (f64.sqrt
        (f64.abs
          (f64.sub
            (f64.add (local.get $squared) (f64.load (i32.add (local.get $row) (local.get $field))))
            (f64.mul
              (f64.mul (local.get $scale) (f64.load (local.get $row)))
              (f64.add (local.get $dot) (local.get $dot))))))
      (f64.mul (local.get $caution) (f64.load offset=8 (local.get $row)))))

  ;; Reads one word from each cache line in the first $bytes of the listed rows. WASM has no prefetch, and in so short
  ;; a loop many more misses overlap than in the one below. The result only keeps the reads from being optimised away.
  (func (export "touch") (param $list i32) (param $end i32) (param $bytes i32) (result i32)
    (local $at i32) (local $stop i32) (local $sum i32)
    (loop $rows
      (local.set $stop (i32.add (local.tee $at (i32.load (local.get $list))) (local.get $bytes)))
      (local.set $at (i32.and (local.get $at) (i32.const -64)))
      (loop $lines
        (local.set $sum (i32.add (local.get $sum) (i32.load (local.get $at))))
        (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $stop))))
      (br_if $rows (i32.lt_u (local.tee $list (i32.add (local.get $list) (i32.const 4))) (local.get $end))))
    (local.get $sum))

  ;; For each row whose address is listed from $list to $end, writes to $out its distance from the query, less
  ;; $caution times its error. Rows go four at a time, to share the query's loads and to overlap cache misses, so
  ;; the list must hold a multiple of four. It measures over the first $width codes, whose squared length a row has at
  ;; the offset $field. Neither the list nor $width may be empty.
  (func (export "distances")
    (param $list i32) (param $end i32) (param $out i32) (param $width i32) (param $field i32)
    (param $scale f64) (param $squared f64) (param $caution f64)
    (local $a i32) (local $b i32) (local $c i32) (local $d i32) (local $i i32) (local $at i32)
    (local $sumA v128) (local $sumB v128) (local $sumC v128) (local $sumD v128) (local $low v128) (local $high v128)
    (loop $rows
      (local.set $a (i32.load (local.get $list)))
      (local.set $b (i32.load offset=4 (local.get $list)))
      (local.set $c (i32.load offset=8 (local.get $list)))
      (local.set $d (i32.load offset=12 (local.get $list)))
      (local.set $sumA (local.tee $sumB (local.tee $sumC (local.tee $sumD (v128.const i32x4 0 0 0 0)))))
      (local.set $i (i32.const 0))
      (loop $codes
        (local.set $low (v128.load (local.tee $at (i32.shl (local.get $i) (i32.const 1)))))
        (local.set $high (v128.load offset=16 (local.get $at)))
        (local.set $at (i32.add (local.get $a) (local.get $i)))
        (local.set $sumA
          (i32x4.add (local.get $sumA)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=40 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=48 (local.get $at))))))
        (local.set $at (i32.add (local.get $b) (local.get $i)))
        (local.set $sumB
          (i32x4.add (local.get $sumB)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=40 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=48 (local.get $at))))))
        (local.set $at (i32.add (local.get $c) (local.get $i)))
        (local.set $sumC
          (i32x4.add (local.get $sumC)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=40 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=48 (local.get $at))))))
        (local.set $at (i32.add (local.get $d) (local.get $i)))
        (local.set $sumD
          (i32x4.add (local.get $sumD)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=40 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=48 (local.get $at))))))
        (br_if $codes (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $width))))
      (f64.store offset=0 (local.get $out)
        (call $finish (local.get $sumA) (local.get $a) (local.get $field)
          (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=8 (local.get $out)
        (call $finish (local.get $sumB) (local.get $b) (local.get $field)
          (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=16 (local.get $out)
        (call $finish (local.get $sumC) (local.get $c) (local.get $field)
          (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=24 (local.get $out)
        (call $finish (local.get $sumD) (local.get $d) (local.get $field)
          (local.get $scale) (local.get $squared) (local.get $caution)))
      (local.set $out (i32.add (local.get $out) (i32.const 32)))
      (br_if $rows (i32.lt_u (local.tee $list (i32.add (local.get $list) (i32.const 16))) (local.get $end))))))
