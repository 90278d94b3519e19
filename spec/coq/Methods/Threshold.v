(* threshold: a binary search over the thresholds b. V is the list of survivors. A loop counts down
   [rounds] or [steps], and the theorem says that it ends with a good answer. *)

From Spec Require Export Graph.

(* How a round ends. [Failed] is the paper's FAIL. *)
Inductive Verdict := Prompting (u : nat) | SparedSurvivor (v : nat) | Failed.

Section Threshold.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variable n : nat.

(* Try the members in turn, until one gives [Some] result. *)
Fixpoint try_in_turn {A B} (l : list A) (try : A -> Program T (option B)) :=
  match l with
  | [] => Done None
  | x :: rest => found <~ try x; if found then Done found else try_in_turn rest try
  end.

(* Level r looks for an out-degree of 2^−r or more. Then come the t and τ of Find-prompting. *)
Definition level_count gamma := S (ceiling_log 2 (1 / gamma)).
Definition level_floor r := Nat.iter r (fun x => x / 2) 1.
Definition level_draws gamma risk r :=
  ceiling_ln n (4 * #(level_count gamma) * level_floor r / gamma) (2 / risk).
Definition level_risk gamma risk r := risk / (2 * #(level_count gamma) * #(level_draws gamma risk r)).
Definition phase_draws risk := ceiling_log (5 / 3) (3 / risk).
Definition phase_level beta risk := beta / (4 * #(phase_draws risk)).
Definition phase_risk risk := risk / (6 * #(phase_draws risk) * #n).

(** One threshold b. *)

Section Graph.
Variable b : T.

(* Whether the estimated share of edges is at least gamma. *)
Definition reaches {A} (pairs : list A) (is_edge : A -> Program T bool) gamma risk :=
  drawn <~ free (sample_of pairs (16 / gamma) (2 / risk));
  edges <~ those drawn is_edge;
  Done (gamma <=? #(length edges) / #(length drawn)).

Definition first_reaching V gamma risk vertices := try_in_turn vertices (fun u =>
  is_large <~ reaches V (ask_edge b u) gamma risk; Done (if is_large then Some u else None)).

Definition find_large_degree V gamma risk := try_in_turn (seq 1 (level_count gamma)) (fun r =>
  let t := level_draws gamma risk r in
  vertices <~ free (if (t <? n)%nat then with_replacement t (below n) else without_replacement n (below n));
  first_reaching V (level_floor r / 2) (level_risk gamma risk r) vertices).

(* A phase of Find-prompting draws survivors, and tries those with few in-neighbours. *)
Definition phase V beta risk (try : nat -> list nat -> Program T (option nat)) :=
  drawn <~ free (with_replacement (phase_draws risk) V);
  try_in_turn drawn (fun v =>
    neighbours <~ ask_in_neighbours n b v;
    if #(length neighbours) <=? 20 * beta * #n then try v neighbours else Done None).

Definition find_prompting V beta risk :=
  phase V beta risk (fun _ => first_reaching V (phase_level beta risk / 2) (phase_risk risk)).

Definition find_spared V beta risk := phase V beta risk (fun v neighbours =>
  found <~ first_reaching V (2 * phase_level beta risk) (phase_risk risk) neighbours;
  Done (if found then None else Some v)).

Definition threshold_round V beta :=
  let risk := beta / (2 * #n) in
  is_dense <~ reaches (list_prod V (below n)) (fun vu => ask_edge b (snd vu) (fst vu)) beta risk;
  found <~ (if is_dense then find_large_degree V (beta / 2) risk else find_prompting V beta risk);
  match found with
  | Some u => Done (Prompting u)
  | None => spared <~ (if is_dense then Done None else find_spared V beta risk);
            Done (match spared with Some v => SparedSurvivor v | None => Failed end)
  end.

(* [None] is the paper's ⊥. *)
Fixpoint solve_threshold rounds beta V : Program T (option nat) :=
  match rounds, V with
  | S rounds', _ :: _ =>
      verdict <~ threshold_round V beta;
      match verdict with
      | Prompting u => rest <~ those V (fun v => is_edge <~ ask_edge b u v; Done (negb is_edge));
                       solve_threshold rounds' beta rest
      | SparedSurvivor v => Done (Some v)
      | Failed => searched <~ ask_exact_search n b (length V) V; Done (fst searched)
      end
  | _, _ => Done None
  end.
End Graph.

(** The binary search over b. *)

Fixpoint bisect steps (solve : T -> Program T (option nat)) low high (so_far : nat) :=
  match steps with O => Done so_far | S steps' =>
    let middle := (low + high) / 2 in
    found <~ solve middle;
    match found with
    | None => bisect steps' solve middle high so_far
    | Some v => bisect steps' solve low middle v
    end
  end.

Definition halvings resolution := ceiling_log 2 (1 / resolution).
Definition threshold_calls resolution := #(halvings resolution) + 1.

Definition threshold (resolution risk : T) :=
  let solve b := solve_threshold b n (risk / threshold_calls resolution) (below n) in
  found <~ solve 0;
  match found with Some v => Done v | None => bisect (halvings resolution) solve 0 1 O end.

(** Bounds on the queries: of an estimate, of the parts of a round, and on average of a call and a run. *)

Definition estimate_bound pairs gamma risk := #(ceiling_ln pairs (16 / gamma) (2 / risk)).

Definition large_degree_bound gamma risk := sum (seq 1 (level_count gamma)) (fun r =>
  #(level_draws gamma risk r) * estimate_bound n (level_floor r / 2) (level_risk gamma risk r)).

Definition phase_bound beta risk := #(phase_draws risk) *
  (#n + smaller #n (20 * beta * #n) * estimate_bound n (phase_level beta risk / 2) (phase_risk risk)).

Definition threshold_round_bound beta := let risk := beta / (2 * #n) in
  estimate_bound (n * n)%nat beta risk
  + larger (large_degree_bound (beta / 2) risk) (2 * phase_bound beta risk).

Definition threshold_call_bound beta :=
  let rounds := 2 + 2 * #(ceiling_ln n (16 * #(phase_draws (beta / (2 * #n))) / beta) #n) in
  smaller #n rounds * (threshold_round_bound beta + 3 * #n).

Definition threshold_bound resolution risk :=
  threshold_calls resolution * threshold_call_bound (risk / threshold_calls resolution).
End Threshold.
