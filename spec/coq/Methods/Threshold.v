(* threshold: a binary search over the thresholds b. V is the list of survivors. A loop counts down
   [rounds] or [steps], and the theorem says that it ends with a good answer. *)

From Spec Require Export Graph.

Section Threshold.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

(** One threshold b. *)

Section Graph.
Variable b : T.
Local Notation edge := (edge w b).
Local Notation in_neighbours := (in_neighbours n w b).
Local Notation exact_search := (exact_search n w b).

Definition estimate {A} (l : list A) (is_edge : A -> bool) (gamma risk : T) :=
  drawn <- sample_of l (16 / gamma) (2 / risk); Return (share drawn is_edge).
Definition reaches V gamma risk u := degree <- estimate V (edge u) gamma risk; Return (gamma <=? degree).

Definition find_large_degree V gamma risk :=
  let L := S (ceiling_log 2 (1 / gamma)) in
  first_result (seq 1 L) (fun r =>
    let floor := Nat.iter r (fun x => x / 2) 1 in
    let t := ceiling_ln n (4 * #L * floor / gamma) (2 / risk) in
    vertices <- (if (t <? n)%nat then with_replacement t (below n) else without_replacement n (below n));
    first_passing vertices (reaches V (floor / 2) (risk / (2 * #L * #t)))).

(* The two phases of Find-prompting. *)
Definition phase_draws risk := ceiling_log (5 / 3) (3 / risk).
Definition small_survivors V beta t :=
  drawn <- with_replacement t V;
  Return (filter (fun v => #(length (in_neighbours v)) <=? 20 * beta * #n) drawn).

Definition find_prompting V beta risk :=
  let t := phase_draws risk in let tau := beta / (4 * #t) in
  small <- small_survivors V beta t;
  first_passing (flat_map in_neighbours small) (reaches V (tau / 2) (risk / (6 * #t * #n))).

Definition find_spared V beta risk :=
  let t := phase_draws risk in let tau := beta / (4 * #t) in
  small <- small_survivors V beta t;
  first_passing small (fun v =>
    found <- first_passing (in_neighbours v) (reaches V (2 * tau) (risk / (6 * #t * #n)));
    Return (if found then false else true)).

(* [None] is the paper's ⊥. *)
Fixpoint solve_threshold rounds beta V : Random T (option nat) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      let risk := beta / (2 * #n) in
      average <- estimate (list_prod V (below n)) (fun vu => edge (snd vu) (fst vu)) beta risk;
      let is_dense := beta <=? average in
      found <- (if is_dense then find_large_degree V (beta / 2) risk else find_prompting V beta risk);
      match found with
      | Some u => solve_threshold rounds' beta (filter (fun v => negb (edge u v)) V)
      | None => spared <- (if is_dense then Return None else find_spared V beta risk);
                Return (if spared then spared else fst (exact_search (length V) V (fun _ => 0)))
      end
  | _, _ => Return None
  end.
End Graph.

(** The binary search over b. *)

Fixpoint bisect steps (solve : T -> Random T (option nat)) low high (answer : nat) :=
  match steps with O => Return answer | S steps' =>
    let middle := (low + high) / 2 in
    found <- solve middle;
    match found with
    | None => bisect steps' solve middle high answer
    | Some v => bisect steps' solve low middle v
    end
  end.

Definition threshold (resolution risk : T) :=
  let steps := ceiling_log 2 (1 / resolution) in
  let solve b := solve_threshold b n (risk / (#steps + 1)) (below n) in
  found <- solve 0;
  match found with Some v => Return v | None => bisect steps solve 0 1 O end.
End Threshold.
