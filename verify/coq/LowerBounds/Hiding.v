(* A distribution that is changed at random in each block looks uniform, until two samples
   share a block. *)

From Proofs Require Export Draws Variation.

Definition product {A} (l : list A) (f : A -> R) := fold_right (fun x rest => f x * rest) 1 l.

Lemma product_nonneg {A} (l : list A) f : (forall x, 0 <= f x) -> 0 <= product l f.
Proof. intros Nonneg. induction l; simpl; [lra | now apply Rmult_le_pos]. Qed.

Lemma product_ext {A} (l : list A) f g : (forall x, In x l -> f x = g x) ->
  product l f = product l g.
Proof. induction l; simpl; intros Each; [reflexivity | f_equal; auto]. Qed.

(* Samples from a density are uniform samples, weighted by their likelihood. *)
Lemma E_by_likelihood size ratio t : distribution size (fun x => ratio x / INR size) -> forall f,
  E (independent t (draw size (fun x => ratio x / INR size))) f
  = E (independent t (uniform size)) (fun xs => product xs ratio * f xs).
Proof.
  intros Valid. induction t as [| t IH]; intros f; [simpl; lra |].
  rewrite !E_independent_S, E_draw, E_uniform, <- sum_div
    by (easy || apply (some_outcome _ _ Valid)).
  apply sum_ext. intros x _. rewrite IH. cbn [product fold_right].
  rewrite (E_ext _ _ _ (fun xs => Rmult_assoc (ratio x) _ _)), E_scale. unfold product. lra.
Qed.

(* One of several independent trials is independent of whatever ignores it. *)
Lemma E_factor (trial : Chance nat) g count : forall b F, (b < count)%nat ->
  (forall rs rs', (forall c, c <> b -> nth c rs O = nth c rs' O) -> F rs = F rs') ->
  E (independent count trial) (fun rs => g (nth b rs O) * F rs)
    = E trial g * E (independent count trial) F.
Proof.
  induction count as [| count IH]; intros [| b] F B Ignores; try lia;
    rewrite !E_independent_S; cbn [nth].
  - assert (Same : forall r, E (independent count trial) (fun rs => F (r :: rs))
                             = E (independent count trial) (fun rs => F (O :: rs))).
    { intros r. apply E_ext. intros rs. apply Ignores. now intros [| c]. }
    rewrite (E_ext _ _ _ Same), E_constant, <- E_scale_right. apply E_ext.
    intros r. now rewrite E_scale, Same.
  - rewrite <- E_scale. apply E_ext. intros r. apply (IH b (fun rs => F (r :: rs))); [lia |].
    intros rs rs' Same. apply Ignores. intros [| c] Other; [reflexivity | apply Same; lia].
Qed.

Section Blocks.
Variables (blocks ell : nat).
Hypothesis some_block : (1 <= blocks)%nat.
Hypothesis some_place : (1 <= ell)%nat.

Let size := (blocks * ell)%nat.
Let block x := (x / ell)%nat.
Let are_apart xs := NoDup (map block xs).

Lemma chance_of_blocks l :
  Pr (uniform size) (fun x => In (block x) l) <= INR (length l) / INR blocks.
Proof.
  pose proof (INR_positive _ some_block) as Blocks.
  pose proof (INR_positive _ some_place) as Places.
  rewrite Pr_as_E, E_uniform by (unfold size; nia). unfold size, block.
  rewrite (sum_in_blocks blocks ell (fun b _ => indicator (In b l))), mult_INR.
  rewrite (sum_ext _ _ _ (fun b _ => sum_below_constant ell _)), sum_scale.
  apply Rle_trans with (sum (below blocks) (fun b => indicator (In b l)) / INR blocks);
    [right; field; lra |].
  apply Rmult_le_compat_r; [left; apply Rinv_0_lt_compat; lra |].
  rewrite (sum_ext _ _ (fun b => if (if is_true (In b l) then true else false) then 1 else 0)).
  2: { intros b _. unfold indicator. now destruct (is_true _). }
  rewrite <- count_as_sum. apply le_INR, NoDup_incl_length; [apply NoDup_filter, below_distinct |].
  intros b [_ Member]%filter_In. now destruct (truth (In b l)).
Qed.

(* The birthday bound. *)
Lemma likely_apart t : likely (INR t * INR t / INR blocks) (independent t (uniform size)) are_apart.
Proof.
  pose proof (INR_positive _ some_block) as Blocks.
  induction t as [| t IH]; [apply likely_return; [simpl; lra | constructor] |].
  pose proof (pos_INR t) as T. unfold likely, Pr. rewrite E_independent_S, E_swap.
  apply Rle_trans with
    (E (independent t (uniform size)) (fun xs => indicator (~ are_apart xs) + INR t / INR blocks)).
  - apply surely_length. intros xs <-. rewrite <- (map_length block).
    apply Rle_trans with (2 := Rplus_le_compat_l _ _ _ (chance_of_blocks _)).
    rewrite Pr_as_E, <- (E_constant (uniform size) (indicator _)), <- E_plus. apply E_le. intros x.
    fold (indicator (~ are_apart (x :: xs))). pose proof (NoDup_cons (block x) (l := map block xs)).
    unfold are_apart. cbn [map]. decide_events; lra || tauto.
  - rewrite E_plus, E_constant, S_INR. apply Rle_trans with (1 := Rplus_le_compat_r _ _ _ IH).
    apply (le_div_iff _ (INR blocks)); [lra |].
    apply Rle_trans with (INR t * INR t + INR t); [right; field |]; lra.
Qed.

(* [ratio x r] is the density at x if the special place of its block is r. On average it is 1. *)
Variable ratio : nat -> nat -> R.
Definition density specials x := ratio x (nth (block x) specials O).

Hypothesis ratio_nonneg : forall x r, 0 <= ratio x r.
Hypothesis ratio_mean : forall x, E (uniform ell) (ratio x) = 1.
Hypothesis densities : forall specials, distribution size (fun x => density specials x / INR size).

Let secret := independent blocks (uniform ell).
Let likelihood xs := E secret (fun specials => product xs (density specials)).

Lemma likelihood_if_apart xs : (forall x, In x xs -> (x < size)%nat) ->
  are_apart xs -> likelihood xs = 1.
Proof.
  induction xs as [| x xs IH]; intros Inside Apart; [apply (E_constant secret 1) |].
  apply NoDup_cons_iff in Apart as [New Apart].
  rewrite <- (Rmult_1_l 1), <- (ratio_mean x), <- IH at 1 by auto with datatypes.
  apply (E_factor _ (ratio x) _ (block x) (fun specials => product xs (density specials))).
  - apply Nat.div_lt_upper_bound; [lia |]. rewrite Nat.mul_comm. apply Inside. now left.
  - intros rs rs' Same. apply product_ext. intros y Y. unfold density.
    rewrite Same; [reflexivity |].
    intros Shared. apply New. rewrite <- Shared. now apply in_map.
Qed.

(* For some choice of special places, a test passes hardly more often than on uniform samples. *)
Theorem looks_uniform t f : (forall xs, 0 <= f xs <= 1) -> exists specials,
  E (independent t (draw size (fun x => density specials x / INR size))) f
  <= E (independent t (uniform size)) f + INR t * INR t / INR blocks.
Proof.
  intros Range.
  set (fails specials :=
      E (independent t (draw size (fun x => density specials x / INR size))) (fun xs => 1 - f xs)).
  destruct (E_attained secret fails) as [specials Mean]. exists specials.
  enough (Fails : E (independent t (uniform size)) (fun xs => 1 - f xs - indicator (~ are_apart xs))
      <= fails specials).
  { unfold fails in Fails. rewrite !E_minus, !E_constant in Fails.
    pose proof (likely_apart t) as Apart.
    unfold likely in Apart. rewrite Pr_as_E in Apart. lra. }
  apply Rle_trans with (2 := Mean). unfold fails.
  rewrite (E_ext secret _ _ (fun specials => E_by_likelihood _ _ t (densities specials) _)), E_swap.
  apply (surely_independent t _ _
      (surely_draw size _ (uniform_distribution size ltac:(unfold size; nia)))).
  intros xs [_ Inside]. rewrite E_scale_right. fold (likelihood xs). specialize (Range xs).
  assert (0 <= likelihood xs)
    by (apply E_at_least; intros; apply product_nonneg; intros; apply ratio_nonneg).
  destruct (indicator_cases (~ are_apart xs)) as [[_ ->] | [Apart%NNPP ->]]; [nra |].
  rewrite likelihood_if_apart by assumption. lra.
Qed.
End Blocks.
