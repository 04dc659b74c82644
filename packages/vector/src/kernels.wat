;; The scan behind every search and all training. code-table.ts and sign-table.ts lay out the memory.
;;
;; A row is four f64 (scale, error, squared length, stamp) and then int8 codes, padded with zeros to
;; a multiple of 16. It stands for the point scale * codes. The query is as many int16, at address 0, with its own scale.
(module
  (memory (export "memory") 1)

  ;; The distance from the query to a row, given the four partial sums of their dot product.
  (func $finish
    (param $sums v128) (param $row i32) (param $scale f64) (param $squared f64) (param $caution f64)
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
            (f64.add (local.get $squared) (f64.load offset=16 (local.get $row)))
            (f64.mul
              (f64.mul (local.get $scale) (f64.load (local.get $row)))
              (f64.add (local.get $dot) (local.get $dot))))))
      (f64.mul (local.get $caution) (f64.load offset=8 (local.get $row)))))

  ;; The squared distance, in doubles, between two vectors of f32 that are each multiplied by a factor. They are at 0
  ;; and at $bytes, padded with zeros to that length, which is a multiple of 16.
  (func (export "precise") (param $bytes i32) (param $aFactor f64) (param $bFactor f64) (result f64)
    (local $i i32) (local $at i32) (local $a v128) (local $b v128) (local $gap v128) (local $low v128) (local $high v128)
    (local.set $a (f64x2.splat (local.get $aFactor)))
    (local.set $b (f64x2.splat (local.get $bFactor)))
    (loop $elements
      (local.set $at (i32.add (local.get $i) (local.get $bytes)))
      (local.set $gap
        (f64x2.sub
          (f64x2.mul (f64x2.promote_low_f32x4 (v128.load64_zero (local.get $i))) (local.get $a))
          (f64x2.mul (f64x2.promote_low_f32x4 (v128.load64_zero (local.get $at))) (local.get $b))))
      (local.set $low (f64x2.add (local.get $low) (f64x2.mul (local.get $gap) (local.get $gap))))
      (local.set $gap
        (f64x2.sub
          (f64x2.mul (f64x2.promote_low_f32x4 (v128.load64_zero offset=8 (local.get $i))) (local.get $a))
          (f64x2.mul (f64x2.promote_low_f32x4 (v128.load64_zero offset=8 (local.get $at))) (local.get $b))))
      (local.set $high (f64x2.add (local.get $high) (f64x2.mul (local.get $gap) (local.get $gap))))
      (br_if $elements (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $bytes))))
    (local.set $low (f64x2.add (local.get $low) (local.get $high)))
    (f64.add (f64x2.extract_lane 0 (local.get $low)) (f64x2.extract_lane 1 (local.get $low))))

  ;; Writes to $out a bit for each of a row's $width codes: 1 where it is negative.
  (func (export "signs") (param $row i32) (param $width i32) (param $out i32)
    (local.set $width (i32.add (local.get $row) (local.get $width)))
    (loop $codes
      (i32.store16 (local.get $out) (i8x16.bitmask (v128.load offset=32 (local.get $row))))
      (local.set $out (i32.add (local.get $out) (i32.const 2)))
      (br_if $codes (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 16))) (local.get $width)))))

  ;; For a table of signs, whose row is an f64 length and then bits, padded with zeros to a multiple of 128. The query
  ;; is such a row at address 0, and from 1024 on there is an f64 cosine for each count of differing bits. It measures
  ;; the rows whose numbers are listed from $list to $end, of which there is at least one. For each whose squared
  ;; distance is at most $cut, it writes that to $out, and its position in the list to $list. It gives their number.
  (func (export "rough")
    (param $list i32) (param $end i32) (param $out i32) (param $rows i32) (param $rowBytes i32) (param $cut f64)
    (result i32)
    (local $at i32) (local $kept i32) (local $row i32) (local $i i32) (local $differing i64)
    (local $length f64) (local $own f64) (local $squared f64)
    (local.set $at (local.get $list))
    (local.set $own (f64.load (i32.const 0)))
    (loop $listed
      (local.set $row (i32.add (local.get $rows) (i32.mul (i32.load (local.get $at)) (local.get $rowBytes))))
      (local.set $length (f64.load (local.get $row)))
      (local.set $differing (i64.const 0))
      (local.set $i (i32.const 8))
      (loop $bits
        (local.set $differing
          (i64.add (local.get $differing)
            (i64.add
              (i64.popcnt (i64.xor (i64.load (local.get $i)) (i64.load offset=8 (local.get $row))))
              (i64.popcnt (i64.xor (i64.load offset=8 (local.get $i)) (i64.load offset=16 (local.get $row)))))))
        (local.set $row (i32.add (local.get $row) (i32.const 16)))
        (br_if $bits (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $rowBytes))))
      (local.set $squared
        (f64.add
          (f64.mul (local.get $own) (local.get $own))
          (f64.mul (local.get $length)
            (f64.sub (local.get $length)
              (f64.mul
                (f64.add (local.get $own) (local.get $own))
                (f64.load offset=1024 (i32.shl (i32.wrap_i64 (local.get $differing)) (i32.const 3))))))))
      (f64.store (i32.add (local.get $out) (i32.shl (local.get $kept) (i32.const 3))) (local.get $squared))
      (i32.store
        (i32.add (local.get $list) (i32.shl (local.get $kept) (i32.const 2)))
        (i32.shr_u (i32.sub (local.get $at) (local.get $list)) (i32.const 2)))
      (local.set $kept (i32.add (local.get $kept) (f64.le (local.get $squared) (local.get $cut))))
      (br_if $listed (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 4))) (local.get $end))))
    (local.get $kept))

  ;; For each row whose address is listed from $list to $end, writes to $out its distance from the query, less
  ;; $caution times its error. Rows go four at a time, to share the query's loads and to overlap cache misses, so
  ;; the list must hold a multiple of four. Neither the list nor $width may be empty.
  (func (export "distances")
    (param $list i32) (param $end i32) (param $out i32) (param $width i32)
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
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=32 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=40 (local.get $at))))))
        (local.set $at (i32.add (local.get $b) (local.get $i)))
        (local.set $sumB
          (i32x4.add (local.get $sumB)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=32 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=40 (local.get $at))))))
        (local.set $at (i32.add (local.get $c) (local.get $i)))
        (local.set $sumC
          (i32x4.add (local.get $sumC)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=32 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=40 (local.get $at))))))
        (local.set $at (i32.add (local.get $d) (local.get $i)))
        (local.set $sumD
          (i32x4.add (local.get $sumD)
            (i32x4.add
              (i32x4.dot_i16x8_s (local.get $low) (v128.load8x8_s offset=32 (local.get $at)))
              (i32x4.dot_i16x8_s (local.get $high) (v128.load8x8_s offset=40 (local.get $at))))))
        (br_if $codes (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 16))) (local.get $width))))
      (f64.store offset=0 (local.get $out)
        (call $finish (local.get $sumA) (local.get $a) (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=8 (local.get $out)
        (call $finish (local.get $sumB) (local.get $b) (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=16 (local.get $out)
        (call $finish (local.get $sumC) (local.get $c) (local.get $scale) (local.get $squared) (local.get $caution)))
      (f64.store offset=24 (local.get $out)
        (call $finish (local.get $sumD) (local.get $d) (local.get $scale) (local.get $squared) (local.get $caution)))
      (local.set $out (i32.add (local.get $out) (i32.const 32)))
      (br_if $rows (i32.lt_u (local.tee $list (i32.add (local.get $list) (i32.const 16))) (local.get $end))))))
