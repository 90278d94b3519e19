(* Any factor needs k/(5000·ε²) samples, by Assouad's argument. An accurate answer leans the right
   way in most pairs, but few samples do not tell a member from its neighbour in any one pair. *)

From Spec Require Export TableStatements.
From Proofs Require Export Affinity Variation.

(** Neighbours *)

Definition neighbour b j := Nat.lxor j (2 ^ b).

(* It differs in bit b alone. *)
Lemma neighbour_bit b j c : Nat.testbit (neighbour b j) c = xorb (Nat.testbit j c) (b =? c).
Proof. unfold neighbour. now rewrite Nat.lxor_spec, Nat.pow2_bits_eqb. Qed.

(* To flip a bit twice changes nothing. *)
Lemma neighbour_twice b j : neighbour b (neighbour b j) = j.
Proof. unfold neighbour. now rewrite Nat.lxor_assoc, Nat.lxor_nilpotent, Nat.lxor_0_r. Qed.

(* The neighbour of a member is a member. *)
Lemma neighbour_below pairs b j :
  (b < pairs)%nat -> (j < 2 ^ pairs)%nat -> (neighbour b j < 2 ^ pairs)%nat.
Proof.
  intros B J. apply (Nat.pow_lt_mono_r 2) in B; [| lia]. apply Nat.div_small_iff; [lia |].
  unfold neighbour.
  now rewrite <- Nat.shiftr_div_pow2, Nat.shiftr_lxor, !Nat.shiftr_div_pow2, !Nat.div_small.
Qed.

(* Each member is the neighbour of exactly one. *)
Lemma sum_over_neighbours pairs b (f : nat -> R) : (b < pairs)%nat ->
  sum (below (2 ^ pairs)) (fun j => f (neighbour b j)) = sum (below (2 ^ pairs)) f.
Proof.
  intros B. set (members := below (2 ^ pairs)).
  transitivity
    (sum members (fun j => sum members (fun i => if i =? neighbour b j then f i else 0))).
  { apply sum_ext. intros j J%in_below. symmetry. now apply sum_below_point, neighbour_below. }
  rewrite sum_swap. apply sum_ext. intros i I%in_below.
  etransitivity; [| apply (sum_below_point (2 ^ pairs) (neighbour b i) (fun _ => f i))].
  - apply sum_ext. intros j _. pose proof (neighbour_twice b i). pose proof (neighbour_twice b j).
    compare_all; congruence.
  - now apply neighbour_below.
Qed.

(** The family *)

Section Family.
Variables (pairs : nat) (tilt : R).
Hypothesis some_pair : (1 <= pairs)%nat.
Hypothesis tilt_range : 0 <= tilt <= 1.

Let k := (2 * pairs)%nat.
Let member := paired k tilt.
Let heavy := (1 + tilt) / INR k.
Let light := (1 + - tilt) / INR k.

(* The sizes, as reals. *)
Lemma points_eq : INR k = 2 * INR pairs /\ 1 <= INR pairs.
Proof. split; [apply mult_INR | now apply INR_positive]. Qed.

(* A sum over the points, pair by pair. *)
Lemma sum_by_pairs (f : nat -> R) :
  sum (below k) f = sum (below pairs) (fun b => f (2 * b)%nat + f (2 * b + 1)%nat).
Proof.
  unfold k. clear. induction pairs as [| b IH]; [reflexivity |].
  replace (2 * S b)%nat with (S (S (2 * b))) by lia. rewrite !sum_below_S, IH, Nat.add_1_r. lra.
Qed.

(* A clear bit makes the first point of its pair heavy. *)
Lemma first_of_pair j b : member j (2 * b) = if Nat.testbit j b then light else heavy.
Proof.
  unfold member, paired. rewrite <- (Nat.div_unique _ 2 b 0), <- (Nat.mod_unique _ 2 b 0) by lia.
  now destruct (Nat.testbit j b).
Qed.

(* A set bit makes the second one heavy. *)
Lemma second_of_pair j b : member j (2 * b + 1) = if Nat.testbit j b then heavy else light.
Proof.
  unfold member, paired. rewrite <- (Nat.div_unique _ 2 b 1), <- (Nat.mod_unique _ 2 b 1) by lia.
  now destruct (Nat.testbit j b).
Qed.

(* Every pair has the mass 2/k. *)
Lemma paired_distribution j : distribution k (member j).
Proof.
  destruct points_eq as [Points Pairs]. split.
  - intros x _. apply div_nonneg, pos_INR. destruct (eqb _ _); lra.
  - rewrite sum_by_pairs, (sum_ext _ _ (fun _ => 2 / INR k)).
    + rewrite sum_below_constant, Points. field. lra.
    + intros b _. rewrite first_of_pair, second_of_pair. unfold heavy, light.
      destruct (Nat.testbit j b); lra.
Qed.

(* The geometric mean of the two masses is (1 − tilt²)/k at least. *)
Lemma masses_overlap : (1 - tilt ^ 2) / INR k <= sqrt heavy * sqrt light.
Proof.
  destruct points_eq as [Points Pairs].
  assert (Unit : 0 < / INR k) by (apply Rinv_0_lt_compat; lra).
  assert (Rest : 0 <= 1 - tilt ^ 2 <= 1) by nra.
  rewrite <- sqrt_mult_alt by (apply div_nonneg; lra).
  rewrite <- (sqrt_square ((1 - tilt ^ 2) / INR k)) by (apply div_nonneg; lra).
  apply sqrt_le_1_alt.
  assert (Loss : 0 <= (1 - tilt ^ 2) * tilt ^ 2 * (/ INR k * / INR k)) by (apply Rmult_le_pos; nra).
  unfold heavy, light. lra.
Qed.

(* Neighbours lose affinity in one pair only. *)
Lemma neighbours_are_alike b j : (b < pairs)%nat ->
  1 - tilt ^ 2 / INR pairs <= affinity k (member j) (member (neighbour b j)).
Proof.
  intros B. destruct points_eq as [Points Pairs]. unfold affinity. rewrite sum_by_pairs.
  apply Rle_trans with
    (sum (below pairs) (fun c => 2 / INR k - if c =? b then 2 * tilt ^ 2 / INR k else 0)).
  - rewrite sum_minus, sum_below_constant, (sum_below_point _ _ (fun _ => _)), Points by assumption.
    right. field. lra.
  - apply sum_le. intros c _.
    rewrite !first_of_pair, !second_of_pair, neighbour_bit, (Nat.eqb_sym b).
    pose proof masses_overlap as Overlap. destruct (c =? b), (Nat.testbit j c); cbn [xorb]; try lra.
    all: rewrite !sqrt_sqrt by (apply div_nonneg; lra); unfold heavy, light; lra.
Qed.

(** Pairs that lean the wrong way *)

Definition wrong j (Q : nat -> R) b :=
  if eqb (Nat.testbit j b) (less (Q (2 * b)%nat) (Q (2 * b + 1)%nat)) then 0 else 1.

(* It counts one pair or none. *)
Lemma wrong_range j Q b : 0 <= wrong j Q b <= 1.
Proof. unfold wrong. destruct (eqb _ _); lra. Qed.

(* Each wrong pair costs tilt/k. *)
Lemma distance_by_wrong j Q : tilt / INR k * sum (below pairs) (wrong j Q) <= TV k (member j) Q.
Proof.
  rewrite TV_eq, sum_by_pairs, <- sum_scale, <- sum_div. apply sum_le. intros b _.
  rewrite first_of_pair, second_of_pair. unfold wrong, heavy, light.
  destruct (Nat.testbit j b); compare_all; cbn [eqb]; split_Rabs; lra.
Qed.

Variables (t : nat) (method : list nat -> Chance (nat -> R)).
Let run j := xs <- independent t (draw k (member j)); method xs.
Let errs j b := E (run j) (fun Q => wrong j Q b).
Let unavoidable := (1 - 2 * INR t * (tilt ^ 2 / INR pairs)) / 3.

(* In pair b, what is right for a member is wrong for its neighbour. *)
Lemma neighbours_are_confused b j : (b < pairs)%nat ->
  2 * unavoidable <= errs j b + errs (neighbour b j) b.
Proof.
  intros B. unfold errs, run. rewrite !E_bind. set (g xs := E (method xs) (fun Q => wrong j Q b)).
  rewrite (E_ext (independent t (draw k (member (neighbour b j)))) _ (fun xs => 1 - g xs)).
  - eapply Rle_trans; [| apply errors_of_a_test with (4 := neighbours_are_alike b j B)].
    + unfold unavoidable. lra.
    + apply paired_distribution.
    + apply paired_distribution.
    + apply div_nonneg; [nra | apply pos_INR].
    + intros xs. split; [apply E_at_least | apply E_at_most]; intros Q; apply wrong_range.
  - intros xs. unfold g. rewrite <- (E_constant (method xs) 1), <- E_minus. apply E_ext. intros Q.
    unfold wrong. rewrite neighbour_bit, Nat.eqb_refl.
    destruct (Nat.testbit j b), (less _ _); simpl; lra.
Qed.

(* Assouad's lemma: a bound on the mean share of wrong pairs, for all members, cannot be small. *)
Lemma assouad bound :
  (forall j, (j < 2 ^ pairs)%nat ->
     E (run j) (fun Q => sum (below pairs) (wrong j Q)) <= INR pairs * bound) ->
  unavoidable <= bound.
Proof.
  intros Each. destruct points_eq as [_ Pairs]. set (members := below (2 ^ pairs)).
  assert (Members : 1 <= INR (2 ^ pairs)) by (apply INR_positive, (Nat.pow_le_mono_r 2 0); lia).
  set (total := sum members (fun j => sum (below pairs) (errs j))).
  assert (Upper : total <= INR (2 ^ pairs) * (INR pairs * bound)).
  { rewrite <- sum_below_constant. apply sum_le. intros j J%in_below%Each. now rewrite E_sum in J. }
  assert (Lower : INR pairs * (INR (2 ^ pairs) * unavoidable) <= total).
  { unfold total. rewrite sum_swap, <- sum_below_constant. apply sum_le. intros b B%in_below.
    pose proof (sum_le members _ _ (fun j _ => neighbours_are_confused b j B)) as Both.
    unfold members in *. rewrite sum_add, sum_below_constant in Both.
    rewrite (sum_over_neighbours pairs b (fun j => errs j b) B) in Both. lra. }
  apply (Rmult_le_reg_l (INR pairs * INR (2 ^ pairs))); [positive | lra].
Qed.

(* An answer within tilt/20 has a tenth of its pairs wrong at most; any other may have all. *)
Lemma accurate_is_seldom_wrong j : 0 < tilt ->
  Pr (run j) (fun Q => TV k (member j) Q <= tilt / 20) >= 9 / 10 ->
  E (run j) (fun Q => sum (below pairs) (wrong j Q)) <= INR pairs * (19 / 100).
Proof.
  intros Tilt Accurate. destruct points_eq as [Points Pairs]. rewrite Pr_as_E in Accurate.
  apply Rle_trans with
    (E (run j) (fun Q => INR pairs * (1 - 9 / 10 * indicator (TV k (member j) Q <= tilt / 20)))).
  - apply E_le. intros Q. decide_events.
    + apply (Rmult_le_reg_l (tilt / INR k)); [positive |].
      apply Rle_trans with (1 := distance_by_wrong j Q), Rle_trans with (tilt / 20); [assumption |].
      rewrite Points. right. field. lra.
    + rewrite <- sum_below_constant. apply sum_le. intros b _. pose proof (wrong_range j Q b). lra.
  - rewrite E_scale, E_minus, E_scale, E_constant. nra.
Qed.
End Family.

(* A table is at no distance from itself. *)
Lemma TV_self points (p : nat -> R) : TV points p p = 0.
Proof.
  rewrite TV_eq, (sum_ext _ _ (fun _ => 0)), sum_constant; [lra |]. intros. split_Rabs; lra.
Qed.

(* P is a candidate, so OPT is 0 and the factor plays no part. *)
Lemma learns_paired_iff pairs C target t method :
  learns_paired pairs C target t method <-> forall j, (j < 2 ^ pairs)%nat ->
    let truth := paired (2 * pairs) (20 * target) j in
    Pr (xs <- independent t (draw (2 * pairs) truth); method xs)
       (fun Q => TV (2 * pairs) truth Q <= target) >= 9 / 10.
Proof.
  set (family := paired (2 * pairs) (20 * target)).
  assert (Zero : forall j, (j < 2 ^ pairs)%nat ->
    smallest (below (2 ^ pairs)) (fun i => TV (2 * pairs) (family j) (family i)) = 0).
  { intros j J. apply Rle_antisym; [| apply TV_nonneg].
    apply Rle_trans with (1 := smallest_le _ _ j J). rewrite TV_self. lra. }
  assert (Answer : forall (draws : Chance (list nat)) event,
    Pr (xs <- draws; Q <- method xs; Return (xs, Q)) (fun '(_, Q) => event Q)
    = Pr (xs <- draws; method xs) event).
  { intros draws event. unfold Pr. rewrite !E_bind. apply E_ext. intros xs. now rewrite E_bind. }
  unfold learns_paired, tilt_for, mostly_on, OPT, samples. cbn [n d H P s delta]. fold family.
  split; intros Each j J; generalize (Each j J).
  all: rewrite Answer, Zero, Rmult_0_r, Rplus_0_l by assumption; lra.
Qed.

(* Assouad's bound is at most 19/100 only if t is large. *)
Theorem lower_bound_samples_holds : lower_bound_samples_statement.
Proof.
  intros pairs C target t method Pairs Target Learns. rewrite learns_paired_iff in Learns.
  assert (Tilt : 0 <= 20 * target <= 1) by lra.
  assert (Few : (1 - 2 * INR t * ((20 * target) ^ 2 / INR pairs)) / 3 <= 19 / 100).
  { apply (assouad pairs _ Pairs Tilt t method). intros j J.
    apply accurate_is_seldom_wrong; [assumption | lra |].
    replace (20 * target / 20) with target by lra. now apply Learns. }
  apply INR_positive in Pairs.
  assert (Many : 43 / 200 * INR pairs <= INR t * (20 * target) ^ 2) by (apply le_div_iff; lra).
  apply Rle_ge, div_le_iff; [nra |]. rewrite mult_INR. simpl (INR 2). lra.
Qed.
