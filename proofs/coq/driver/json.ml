(* The values that a certificate is made of, read strictly. See docs/format.md. *)

exception Rejected of string
exception Unreadable of string

let reject format = Printf.ksprintf (fun reason -> raise (Rejected reason)) format

(* Yojson also takes comments, tuples, variants and keys without quotes, which are not JSON. *)
let refuse_extensions text =
  let rec outside position previous =
    if position < String.length text then
      match text.[position] with
      | '"' -> inside (position + 1)
      | '/' | '(' | '<' -> raise (Unreadable "the file is not JSON")
      | ':' when previous <> '"' -> raise (Unreadable "a key has no quotes")
      | ' ' | '\t' | '\r' | '\n' -> outside (position + 1) previous
      | character -> outside (position + 1) character
  and inside position =
    if position < String.length text then
      match text.[position] with
      | '"' -> outside (position + 1) '"'
      | '\\' -> inside (position + 2)
      | _ -> inside (position + 1)
  in
  outside 0 ' '

let parse text : Yojson.Safe.t =
  let mark = "\xEF\xBB\xBF" in
  let start = if String.starts_with ~prefix:mark text then String.length mark else 0 in
  let text = String.sub text start (String.length text - start) in
  refuse_extensions text;
  try Yojson.Safe.from_string text
  with Yojson.Json_error _ -> raise (Unreadable "the file is not JSON, or is cut short")

(* An object's fields. Each is taken once, and none may be left over. *)
type fields = (string * Yojson.Safe.t) list ref

let has (fields : fields) key = List.mem_assoc key !fields

let take (fields : fields) key =
  match List.assoc_opt key !fields with
  | None -> reject "the field %s is missing" key
  | Some value ->
      fields := List.remove_assoc key !fields;
      value

let record (read : fields -> 'a) : Yojson.Safe.t -> 'a = function
  | `Assoc pairs -> (
      if List.length (List.sort_uniq compare (List.rev_map fst pairs)) < List.length pairs then
        raise (Unreadable "an object has the same key twice");
      let fields = ref pairs in
      let result = read fields in
      match !fields with [] -> result | (key, _) :: _ -> reject "the field %S is unknown" key)
  | _ -> reject "an object was expected"

(* [List.map] would overflow the stack on a long list. *)
let list read : Yojson.Safe.t -> 'a list = function
  | `List items -> List.rev (List.rev_map read items)
  | _ -> reject "a list was expected"

let text : Yojson.Safe.t -> string = function
  | `String text -> text
  | _ -> reject "a string was expected"

let boolean : Yojson.Safe.t -> bool = function
  | `Bool value -> value
  | _ -> reject "true or false was expected"

let integer : Yojson.Safe.t -> Z.t = function
  | `Int value -> Z.of_int value
  | `Intlit digits -> Z.of_string digits
  | _ -> reject "an integer was expected"

let range : Yojson.Safe.t -> Z.t * Z.t = function
  | `List [ start; stop ] -> (integer start, integer stop)
  | _ -> reject "a range was expected"

(* Decimal digits with no leading zero. *)
let natural digits =
  let is_digit character = '0' <= character && character <= '9' in
  if digits <> "" && String.for_all is_digit digits && (digits.[0] <> '0' || digits = "0") then
    Z.of_string digits
  else reject "a number is not written in plain decimal"

let signed digits =
  if String.starts_with ~prefix:"-" digits && digits <> "-0" then
    Z.neg (natural (String.sub digits 1 (String.length digits - 1)))
  else natural digits

(* Extraction does not keep Coq's guarantee that a denominator is positive, so it is tested here. *)
let number value : Checker.q =
  match String.split_on_char '/' (text value) with
  | [ whole ] -> { qnum = signed whole; qden = Z.one }
  | [ above; below ] ->
      let qnum = signed above and qden = natural below in
      if Z.gt qden Z.one && Z.equal (Z.gcd qnum qden) Z.one then { qnum; qden }
      else reject "a fraction is not in lowest terms"
  | _ -> reject "a number has two slashes"

let whole_number value = signed (text value)
