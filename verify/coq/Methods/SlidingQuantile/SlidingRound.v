(* What each step of sliding-quantile returns, and how many questions it asks. *)

From Spec Require Export SlidingQuantile.
From Proofs Require Export Running SlidingRedraw.

Lemma how_many_le {A} (p q : A -> bool) l :
  (forall x, In x l -> p x = true -> q x = true) -> (how_many p l <= how_many q l)%nat.
Proof.
  intros Each. apply INR_le. unfold how_many. rewrite !count_as_sum. apply sum_le. intros x X.
  specialize (Each x X). destruct (p x), (q x); lra.
Qed.

Lemma how_many_some {A} (test : A -> bool) l :
  (1 <= how_many test l)%nat -> exists x, In x l /\ test x = true.
Proof.
  unfold how_many. intros Some. destruct (filter test l) as [| x rest] eqn:Passing; [easy |].
  exists x. apply filter_In. rewrite Passing. now left.
Qed.

Lemma how_many_all {A} (l : list A) : how_many (fun _ => true) l = length l.
Proof. unfold how_many. induction l; simpl; auto. Qed.

Section Round.
Variables (n : nat) (w : nat -> nat -> R).

Definition slot_of j := (j, map (fun u => w u j) (below n)).
Definition record_of j := (largest (below n) (fun u => w u j), [j]).

(* A level is always some ŵ_{u→j}. So a round applies one of n² tests to each survivor k. *)
Definition dies u j k := at_most (w u j) (w u k).
Definition left_by u j V := filter (fun k => negb (dies u j k)) V.

Lemma entry_of u j : (u < n)%nat -> slot_entry u (slot_of j) = w u j.
Proof. apply (tabulate_eq n (fun u => w u j)). Qed.

Lemma held_in_slots sample : map fst (map slot_of sample) = sample.
Proof. rewrite map_map. apply map_id. Qed.

(** The pivot *)

Section Pivot.
Variables (K : nat) (sample : list nat).
Hypothesis K_range : (1 <= K <= length sample)%nat.
Hypothesis some_candidate : (1 <= n)%nat.

Let slots := map slot_of sample.
Let offers :=
  filter (fun ua => K <=? length (filter (fun slot => at_most (snd ua) (slot_entry (fst ua) slot)) slots))
    (flat_map (fun u => map (fun slot => (u, slot_entry u slot)) slots) (below n)).

(* The slots on which u reaches the level ŵ_{u→j} are those that this test removes. *)
Lemma hits_are_deaths u j : (u < n)%nat ->
  length (filter (fun slot => at_most (w u j) (slot_entry u slot)) slots) = how_many (dies u j) sample.
Proof.
  intros U. unfold slots, how_many, dies. clear - U. induction sample as [| k rest IH]; [reflexivity |].
  cbn [map filter]. rewrite entry_of by assumption. destruct (at_most _ _); cbn [length]; lia.
Qed.

(* The pivot is chosen among the tests that remove K slots. *)
Lemma in_offers u a : In (u, a) offers <->
  (u < n)%nat /\ exists j, In j sample /\ a = w u j /\ (K <= how_many (dies u j) sample)%nat.
Proof.
  unfold offers. rewrite filter_In, in_flat_map, Nat.leb_le. cbn [fst snd]. split.
  - intros [(v & U%in_below & (slot & [= -> <-] & Slot)%in_map_iff) Many].
    apply in_map_iff in Slot as (j & <- & J).
    rewrite entry_of, hits_are_deaths in Many by assumption. eauto 6 using entry_of.
  - intros (U & j & J & -> & Many). rewrite hits_are_deaths by assumption. split; [| assumption].
    exists u. split; [now apply in_below |]. apply in_map_iff. exists (slot_of j).
    rewrite entry_of by assumption. split; [reflexivity | now apply in_map].
Qed.

(* Of any K slots, the one where v is lowest gives an offer. *)
Lemma offer_among v test : (v < n)%nat -> (K <= how_many test sample)%nat ->
  exists k, test k = true /\ In (v, w v k) offers.
Proof.
  intros V Many.
  destruct (greatest_such sample (fun k => - w v k) (fun k => test k = true)) as (k & Held & Test & Lowest).
  - apply how_many_some. lia.
  - exists k. split; [assumption |]. apply in_offers. split; [assumption |].
    exists k. repeat split; [assumption |]. apply (Nat.le_trans _ _ _ Many), how_many_le.
    intros x X Also. apply at_most_true, Ropp_le_cancel. auto.
Qed.

(* The pivot removes K slots, and no candidate is above its level on K slots. *)
Lemma pivot_spec : exists u j, (u < n)%nat /\ In j sample /\
  slot_pivot n K (map slot_of sample) = (u, w u j) /\ (K <= how_many (dies u j) sample)%nat /\
  forall v, (v < n)%nat -> (how_many (fun k => less (w u j) (w v k)) sample < K)%nat.
Proof.
  destruct (offer_among O (fun _ => true)) as (k & _ & Some%member_nonempty).
  { lia. }
  { now rewrite how_many_all. }
  change (slot_pivot n K _) with (first_least (O, 0) offers (fun ua => 0 - snd ua)).
  destruct (first_least_spec (O, 0) offers (fun ua => 0 - snd ua) Some) as [Chosen Top].
  destruct (first_least _ offers _) as [u a]. apply in_offers in Chosen as (U & j & J & -> & Many).
  exists u, j. repeat split; try assumption.
  intros v V. apply Nat.nle_gt. intros Also.
  destruct (offer_among v _ V Also) as (x & Above%less_true & Lower%Top). cbn [snd] in Lower. lra.
Qed.
End Pivot.

(** The steps without coins *)

Variable distance : nat -> nat -> R.
Local Notation gives := (gives w distance every_question).
Local Notation mean := (mean w distance every_question).

(* A slot costs n questions. *)
Lemma gives_fill j : gives (fill_slot n j) (slot_of j) n.
Proof.
  replace n with (length (below n) * 1)%nat at 2 by (rewrite below_length; lia).
  eapply (gives_then _ _ _ _ (pair j)); [| reflexivity].
  apply gives_each. intros u _. apply (gives_ask w distance every_question).
Qed.

(* A test costs one question for each survivor. *)
Lemma gives_kept u j V : gives (kept_below u (w u j) V) (left_by u j V) (length V).
Proof.
  rewrite <- (Nat.mul_1_r (length V)). eapply gives_then.
  - now apply gives_each with (value := fun k => (k, w u k)).
  - induction V as [| k V IH]; [reflexivity |]. unfold left_by, dies, less in *. cbn [map filter snd].
    destruct (at_most _ _); cbn [negb map fst]; now rewrite IH.
Qed.

(* Each of the last survivors costs n questions. *)
Lemma gives_last V : gives (last_records n V) (map record_of V) (length V * n).
Proof.
  apply gives_each. intros j _. eapply gives_then; [apply gives_fill |].
  unfold record_of, slot_of. cbn [snd]. f_equal.
  induction (below n); cbn [map largest]; congruence.
Qed.

(** The steps with coins *)

(* A new slot holds a uniform survivor. *)
Lemma mean_draw V f : mean (draw_slot n V) f = E (choice O V) (fun j => f (slot_of j) n).
Proof.
  unfold draw_slot. rewrite mean_chain, mean_free. apply E_ext. intros j.
  now rewrite (gives_mean _ _ _ _ _ _ _ (gives_fill j)).
Qed.

(* The first slots are an independent sample. *)
Lemma mean_start {A} (l : list A) V : forall f, mean (each l (fun _ => draw_slot n V)) f
  = E (independent (length l) (choice O V)) (fun sample => f (map slot_of sample) (length l * n)%nat).
Proof.
  induction l as [| x l IH]; intros f; [reflexivity |]. cbn [each length].
  rewrite mean_chain, mean_draw, E_independent_S. apply E_ext. intros j.
  rewrite mean_chain, IH. apply E_ext. intros sample.
  rewrite mean_done. f_equal. lia.
Qed.

(* Each slot that dies costs n questions. *)
Lemma mean_refill u j V sample : (u < n)%nat -> forall f,
  mean (refill_slots n u (w u j) V (map slot_of sample)) f
  = E (redraw (dies u j) V sample) (fun next => f (map slot_of next) (how_many (dies u j) sample * n)%nat).
Proof.
  intros U. unfold refill_slots, how_many. induction sample as [| k rest IH]; intros f; [reflexivity |].
  cbn [map each filter]. rewrite mean_chain, E_redraw_cons, entry_of by assumption.
  fold (dies u j k). destruct (dies u j k).
  - rewrite mean_draw. apply E_ext. intros y. rewrite mean_chain, IH. apply E_ext. intros next.
    rewrite mean_done. f_equal. cbn [length]. lia.
  - rewrite mean_done, mean_chain, IH. cbn [E]. apply E_ext. intros next.
    rewrite mean_done. f_equal. lia.
Qed.

(* The cost of one round, and of all that follows it. *)
Lemma mean_slide K m r V sample u j g : (u < n)%nat -> slot_pivot n K (map slot_of sample) = (u, w u j) ->
  mean (slide n K m (S r) V (map slot_of sample)) (fun _ => g)
  = if length (left_by u j V) <=? m then g (length V + length (left_by u j V) * n)%nat
    else E (redraw (dies u j) (left_by u j V) sample) (fun next =>
           mean (slide n K m r (left_by u j V) (map slot_of next))
             (fun _ c => g (length V + how_many (dies u j) sample * n + c)%nat)).
Proof.
  intros U Pivot. cbn [slide].
  rewrite Pivot, mean_chain, (gives_mean _ _ _ _ _ _ _ (gives_kept u j V)), mean_chain.
  destruct (_ <=? m).
  - rewrite (gives_mean _ _ _ _ _ _ _ (gives_last _)), mean_done. f_equal. lia.
  - rewrite mean_chain, mean_refill by assumption. apply E_ext. intros next.
    apply mean_ext. intros later c. rewrite mean_done. f_equal. lia.
Qed.
End Round.
