(* The methods that sample semi-distances. V is the list of survivors. A loop counts down
   [stages], [rounds] or [steps], and the theorems say that it ends with a good answer. *)

From Spec Require Export Chance.

Section Methods.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T).

Section Graph.
Variable b : T.

Definition edge u v := b <? w u v.
Definition in_neighbours v := filter (fun u => edge u v) (below n).

(* Look for a survivor with no incoming edge. Also return those that are not ruled out. *)
Fixpoint exact_search scans V (seen : nat -> T) : option nat * list nat :=
  match scans, V with
  | S scans', _ :: _ =>
      let v := argmin V seen in
      let u := argmax (below n) (fun u => w u v) in
      let seen' j := larger (seen j) (larger (w v j) (w u j)) in
      if edge u v then exact_search scans' (filter (fun j => seen' j <=? b) V) seen' else (Some v, V)
  | _, _ => (None, V)
  end.

(** known-opt: the halving sets. [width] is 2^k in stage k, and [None] refuses the bound. *)

Definition seems_low delta width v :=
  others <- sample_of (without v (below n)) (12 * width) (#n * #n / delta);
  Return (share others (fun u => edge u v) <=? 1 / (2 * width)).

Fixpoint halve stages scans delta width suspects (answer : option nat) :=
  match stages with O => Return None | S stages' =>
    found <- first_passing suspects (seems_low delta width);
    match found with
    | None => Return (if snd (exact_search scans (below n) (fun _ => 0)) then None else answer)
    | Some v => if in_neighbours v then Return found
                else halve stages' scans delta (2 * width) (in_neighbours v) found
    end
  end.

(** threshold, for one b. *)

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

(* The check of the bound gives up after [scans] passes. *)
Definition known_opt (bound error delta : T) scans := halve (bound + error) n scans delta 2 (below n) None.

(** threshold: the binary search over b. *)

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

(** quantile *)

(* Of m values of w i, the ⌈2ηm⌉-th largest: fewer than a share 2η lie above it. *)
Definition sampled_quantile eta V i :=
  drawn <- sample_of V (6 / eta) (#n / eta);
  Return (least (map (w i) drawn) (fun a => share drawn (fun j => a <? w i j) <? 2 * eta)).

(* The threshold of each round, with the survivors at its start. *)
Fixpoint quantile_rounds rounds eta V : Random T (list (T * list nat)) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      a <- for_each (below n) (sampled_quantile eta V);
      let i := argmax (below n) (fun i => nth i a 0) in
      later <- quantile_rounds rounds' eta (filter (fun j => w i j <? nth i a 0) V);
      Return ((nth i a 0, V) :: later)
  | _, _ => Return []
  end.

Definition quantile (risk : T) :=
  rounds <- quantile_rounds n (risk / 4) (below n); choice O (snd (first_least (0, []) rounds fst)).
End Methods.
