(* The theorems that speak of a table of masses: two methods that need one, and the lower bounds,
   which hold already there. The names are those of Domains.v, with sums for integrals. *)

From Spec Require Export Promises Improper WeightedQuantiles.
Open Scope R_scope.

(* n candidates H and the unknown P on d outcomes; s samples; a failure probability. *)
Class Table := { n : nat; d : nat; H : nat -> nat -> R; P : nat -> R; s : nat; delta : R }.

Section Vocabulary.
Context {task : Table}.

Definition valid :=
  (2 <= n)%nat /\ (1 <= s)%nat /\ 0 < delta < 1 /\
  distribution d P /\ forall i, (i < n)%nat -> distribution d (H i).

Definition OPT := smallest (below n) (fun i => TV d P (H i)).
Definition samples := independent s (draw d P).
Definition eps (p : Promise) := epsilon p (INR n) (INR s) delta.
Definition allowed (p : Promise) := factor p (INR n) * OPT + eps p.

(* With probability 1 − δ over the samples, and over the method's coins too. *)
Definition mostly (event : list nat -> Prop) := Pr samples event >= 1 - delta.
Definition mostly_on {A} (method : list nat -> Random R A) (event : list nat -> A -> Prop) :=
  Pr (xs <- samples; a <- method xs; Return (xs, a)) (fun '(xs, a) => event xs a) >= 1 - delta.

(* There are some rounds, and M bounds 1/(1 − τ) in each. *)
Definition is_envelope M (rounds : list Round) := rounds <> [] /\
  forall w tau, In (w, tau) rounds -> distribution n w /\ 0 <= tau <= 1 /\ 1 <= (1 - tau) * M.
End Vocabulary.

(** The methods *)

Definition improper_statement := forall task : Table, valid ->
  mostly (fun xs => let Q := improper n d H (step_size 1 (INR n) (INR s)) xs in
    distribution d Q /\ TV d P Q <= allowed of_improper /\
    smallest (below n) (fun i => TV d Q (H i)) - eps of_improper <= OPT).

Definition weighted_quantiles_statement := forall (task : Table) C, valid -> 2 < C <= 3 ->
  let r := r_of C (INR n) (INR s) delta in
  mostly_on (weighted_quantiles n d H (c_of C) (step_size (G_of C) (2 * INR n) (INR s)))
    (fun _ rounds => let Q := normalised d (raised_mean n H (kappa_of C r) rounds) in
      distribution d Q /\ TV d P Q <= allowed (of_quantiles C) /\
      c_of C * smallest (below n) (fun i => TV d Q (H i)) - r <= OPT /\ is_envelope (G_of C) rounds).

(* A try gives each outcome with a chance in proportion to Q. *)
Definition sampler_statement := forall (task : Table) kappa M rounds x,
  valid -> 0 <= kappa -> is_envelope M rounds ->
  Pr (one_try n d H kappa M rounds) (eq (Some x))
    = if x <? d then raised_mean n H kappa rounds x / (M + kappa) else 0.

(** The lower bounds. ε is fixed before s, so no number of samples will do on all domains. *)

(* A method is any program from the samples, and it may know the candidates. *)
Definition defeats_all {A} n s (is_beaten : Table -> (list nat -> Random R A) -> Prop) :=
  exists d H, forall method, exists P,
    let task := Build_Table n d H P s (1 / 2) in valid /\ is_beaten task method.

Definition lower_bound_proper_statement := forall m C chance,
  (2 <= m)%nat -> 1 <= C < 3 -> 1 / INR m < chance ->
  exists eps, 0 < eps /\ forall t, (1 <= t)%nat -> defeats_all m t (fun task method =>
    Pr (xs <- samples; method xs) (fun j => (j < n)%nat /\ TV d P (H j) <= C * OPT + eps) < chance).

Definition returns_weights {A} m (method : A -> Random R (nat -> R)) :=
  forall xs, Pr (method xs) (distribution m) = 1.

Definition lower_bound_mixture_statement := forall m C, (2 <= m)%nat -> 1 <= C < 3 - 2 / INR m ->
  exists eps, 0 < eps /\ forall t, (1 <= t)%nat -> defeats_all m t (fun task method =>
    returns_weights n method -> E (xs <- samples; method xs) (fun q => TV d P (mix n q H)) > C * OPT + eps).

(* Here the answer Q is any function at all, so it may be any distribution. *)
Definition lower_bound_improper_statement := forall m C chance,
  (2 <= m)%nat -> 1 <= C < 2 -> 1 / INR m < chance ->
  exists eps, 0 < eps /\ forall t, (1 <= t)%nat ->
    defeats_all m t (fun task method =>
      Pr (xs <- samples; method xs) (fun Q => TV d P Q <= C * OPT + eps) < chance) /\
    defeats_all m t (fun task method => E (xs <- samples; method xs) (TV d P) > C * OPT + eps).

(* The same with explicit sizes. [far] is the spec's Δ, which is (2 − 2/ℓ)·OPT. *)
Definition lower_bound_improper_sizes_statement := forall m k ell t,
  (2 <= m)%nat -> (1 <= k)%nat -> (2 <= ell)%nat -> (1 <= t)%nat ->
  let far := 1 / (INR m * INR ell) in let seen := INR t ^ 2 / (INR m * INR k) in
  let has_sizes (task : Table) := d = (2 * m * k * ell)%nat /\ OPT = 1 / (2 * INR m * (INR ell - 1)) in
  defeats_all m t (fun task method => has_sizes task /\
    Pr (xs <- samples; method xs) (fun Q => TV d P Q < far) <= 1 / INR m + seen / 2) /\
  defeats_all m t (fun task method => has_sizes task /\
    E (xs <- samples; method xs) (TV d P) >= far * (1 - seen)).

(** The lower bound on samples *)

(* Member j of the paired family on k points. Bit b of j says to which of 2b and 2b + 1 it leans. *)
Definition paired k tilt j x :=
  (1 + if eqb (Nat.testbit j (x / 2)) (x mod 2 =? 1) then tilt else - tilt) / INR k.
Definition tilt_for eps := 20 * eps.

(* From t samples of any member, the method is within C·OPT + ε with probability 9/10. *)
Definition learns_paired pairs C eps t (method : list nat -> Random R (nat -> R)) :=
  let family := paired (2 * pairs) (tilt_for eps) in forall j, (j < 2 ^ pairs)%nat ->
  let task := Build_Table (2 ^ pairs) (2 * pairs) family (family j) t (1 / 10) in
  mostly_on method (fun _ Q => TV d P Q <= C * OPT + eps).

Definition lower_bound_samples_statement := forall pairs C eps t method,
  (1 <= pairs)%nat -> 0 < eps <= 1 / 40 -> learns_paired pairs C eps t method ->
  INR t >= INR (2 * pairs) / (5000 * eps ^ 2).

(* The hypotheses of the lower bounds can be met. *)
Definition lower_bounds_example :=
  1 <= 5 / 2 < 3 - 2 / INR 8 /\ 1 / INR 8 < 1 / 7 /\
  returns_weights 8 (fun _ : list nat => Return (fun _ => 1 / 8)) /\
  (forall pairs tilt j, (1 <= pairs)%nat -> 0 <= tilt <= 1 ->
     distribution (2 * pairs) (paired (2 * pairs) tilt j)) /\
  exists method, learns_paired 1 3 (1 / 40) 7 method.
