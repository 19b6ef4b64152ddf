(* From a certificate's JSON to the claim of Specification.v and the evidence of Certificate.v.

   [header] and [claim], and what they call, have to be right. The soundness theorem holds for any
   evidence, provided that it is a value of Coq's types: the scale and every denominator must be
   positive, which [header] and [Json.number] ensure. *)

open Json
module C = Checker

exception Unsupported of string

(* What a certificate's first fields say about the rest. [goal] decides the infinity's sign. *)
type header = { version : int; operation : string; goal : C.sense; scale : Z.t }

let needs_version_2 header what = if header.version < 2 then reject "%s needs version 2" what

let scaled_number header value =
  let q = number value in
  if Z.divisible header.scale q.qden then q else reject "the scale leaves a fraction"

let vector header =
  let missing = match header.goal with C.Max -> "-inf" | C.Min -> "inf" in
  list (fun value -> if text value = missing then None else Some (scaled_number header value))

let input header value =
  match vector header value with [] -> reject "an input is empty" | entries -> entries

(* ---- The claim ---- *)

let factor header = function
  | `Assoc _ as value ->
      needs_version_2 header "a sparse vector";
      value
      |> record (fun fields ->
             let length = integer (take fields "length") in
             let indices = list integer (take fields "indices") in
             let values = list (scaled_number header) (take fields "values") in
             if Z.sign length <= 0 || Z.numbits length > 63 then reject "a length is out of range";
             if List.compare_lengths indices values <> 0 then reject "each index needs one value";
             C.Sparse (length, List.rev (List.rev_map2 (fun i x -> (i, x)) indices values)))
  | value -> C.Dense (input header value)

let gaps value =
  match text value with
  | "avoid" -> C.Avoid
  | "zero" -> C.AsZero
  | _ -> reject "gaps is neither avoid nor zero"

let array header fields name : C.array =
  let shape = list integer (take fields (name ^ "_shape")) in
  if List.length shape < 1 || List.length shape > 64 then reject "an array needs 1 to 64 axes";
  { shape; entries = input header (take fields name) }

let border header fields =
  match text (take fields "border") with
  | "none" -> C.NoBorder
  | "nearest" -> C.Nearest
  | "wrap" -> C.Wrap
  | "reflect" -> C.Reflect
  | "mirror" -> C.Mirror
  | "constant" -> (
      match vector header (take fields "fill") with
      | [ Some fill ] -> C.Constant fill
      | _ -> reject "fill is not one finite entry")
  | _ -> reject "the border is unknown"

let claim header fields : C.claim =
  let goal = header.goal in
  let input key = input header (take fields key) in
  let result key = vector header (take fields key) in
  let index key = integer (take fields key) in
  let amount key = scaled_number header (take fields key) in
  match header.operation with
  | "maxcon" | "mincon" -> Convolution (goal, input "a", input "b", index "first", result "c")
  | "maxcon_enclosure" | "mincon_enclosure" ->
      let tolerance = number (take fields "tolerance") in
      Enclosure
        (goal, input "a", input "b", index "first", result "lower", result "upper", tolerance)
  | "max_subsums" | "min_subsums" -> Subsums (goal, input "series", result "c")
  | "max_window_sums" | "min_window_sums" ->
      needs_version_2 header header.operation;
      WindowSums (goal, input "series", gaps (take fields "gaps"), index "shortest", result "c")
  | "maxcon_all" | "mincon_all" ->
      if Z.sign (index "first") <> 0 then reject "first is not 0";
      ConvolutionOfAll (goal, list (factor header) (take fields "vectors"), result "c")
  | "subadditive_closure" -> Closure (input "curve", result "c")
  | "deconvolve" ->
      (* "inf" is plus infinity, but in f or c the specification reads [None] as minus infinity. *)
      let finite v = if List.exists Option.is_none v then reject "f and c must be finite" else v in
      Deconvolution (finite (input "f"), input "g", finite (result "c"))
  | "output_bounds" ->
      OutputBounds
        (input "arrivals", input "min_service", input "max_service", result "lower", result "upper")
  | "backlog" -> Backlog (input "arrivals", input "service", amount "value", index "time")
  | "delay" ->
      let value = take fields "value" in
      let steps = if text value = "inf" then None else Some (whole_number value) in
      Delay (input "arrivals", input "service", steps, index "time")
  | "max" -> Maximum (input "v", amount "value", index "multiplicity")
  | "maxcon_nd" | "mincon_nd" ->
      needs_version_2 header header.operation;
      let array = array header fields in
      let first = list integer (take fields "first") in
      ArrayConvolution (goal, border header fields, array "a", array "b", first, array "c")
  | "curve_convolve" | "curve_deconvolve" | "curve_minimum" | "curve_maximum" | "curve_sum"
  | "curve_left_over" | "horizontal_deviation" | "vertical_deviation" ->
      raise (Unsupported header.operation)
  | other -> reject "the operation %S is unknown" other

(* ---- The evidence ---- *)

let parameter value =
  let q = number value and limit = Z.pow (Z.of_int 10) 300 in
  if Z.sign q.qnum > 0 && Z.lt q.qnum limit && Z.lt q.qden limit then q
  else reject "t or alpha is out of range"

let rec rule fields : C.rule =
  match text (take fields "rule") with
  | "enumerate" -> Enumerate
  | "bound" -> Bound (integer (take fields "block"), number (take fields "slope"))
  | "window" -> Window (number (take fields "slope"), number (take fields "floor"))
  | "product" ->
      (* These three describe the step to a reader. The checker tests the bound on t itself. *)
      List.iter (fun key -> ignore (text (take fields key))) [ "theorem"; "bound"; "margin" ];
      let alpha = if has fields "alpha" then Some (parameter (take fields "alpha")) else None in
      Product (whole_number (take fields "floor"), parameter (take fields "t"), alpha)
  | "twist" ->
      Twist (integer (take fields "multiplier"), integer (take fields "modulus"), steps fields)
  | other -> reject "the rule %S is unknown" other

and steps fields =
  let step fields =
    C.Step (range (take fields "outputs"), list range (take fields "indices"), rule fields)
  in
  list (record step) (take fields "steps")

let argument fields : C.argument =
  let witness = function `Null -> None | value -> Some (integer value) in
  take fields "normalise"
  |> record (fun normalise : C.argument ->
         {
           slope = number (take normalise "slope");
           unit_size = number (take normalise "unit");
           swap = boolean (take normalise "swap");
           witnesses = list witness (take fields "witnesses");
           steps = steps fields;
         })

let of_a_result = record (fun fields -> C.Argued ([], argument fields))

let of_an_intermediate_result header = function
  | `Null -> C.Direct
  | value ->
      record (fun fields -> C.Argued (vector header (take fields "c"), argument fields)) value

let evidence header fields (claim : C.claim) : C.evidence =
  let proofs =
    match (claim, take fields "proofs") with
    | Maximum _, `List [ `Assoc _ ] -> [] (* The estimate is ignored. *)
    | Maximum _, _ -> reject "a maximum has one estimate"
    | (ConvolutionOfAll _ | Closure _ | Backlog _ | Delay _), proofs ->
        list (of_an_intermediate_result header) proofs
    | _, proofs -> list of_a_result proofs
  in
  let grid : C.q =
    match claim with
    | Enclosure _ -> scaled_number header (take fields "grid")
    | _ -> { qnum = Z.zero; qden = Z.one }
  in
  { scale = header.scale; grid; proofs }

(* ---- The whole certificate ---- *)

let header fields =
  if List.assoc_opt "format" !fields <> Some (`String "verified-maxcon") then
    raise (Unreadable "not a certificate");
  let version =
    match List.assoc_opt "version" !fields with
    | Some (`Int ((1 | 2) as version)) -> version
    | _ -> raise (Unreadable "the version is unknown; this checker reads 1 and 2")
  in
  List.iter (fun key -> ignore (take fields key)) [ "format"; "version" ];
  let operation = text (take fields "operation") in
  let goal = if String.starts_with ~prefix:"max" operation then C.Max else C.Min in
  let scale = whole_number (take fields "scale") in
  if Z.sign scale <= 0 then reject "the scale is not positive";
  { version; operation; goal; scale }

let certificate = function
  | `Assoc _ as document ->
      document
      |> record (fun fields ->
             let header = header fields in
             let claim = claim header fields in
             (header.operation, claim, evidence header fields claim))
  | _ -> raise (Unreadable "not a certificate")
