(* What the sampling programs return. *)

From Proofs Require Export Likely.

Section Trying.
Context {T : Type}.

(* Try the members in turn, until one gives [Some] result. *)
Fixpoint first_result {A B} (l : list A) (try : A -> Random T (option B)) :=
  match l with
  | [] => Return None
  | x :: rest => found <- try x; if found then Return found else first_result rest try
  end.

Definition first_passing {A} (l : list A) (test : A -> Random T bool) :=
  first_result l (fun x => passed <- test x; Return (if passed then Some x else None)).
End Trying.

Lemma surely_draw k p : distribution k p -> surely (draw k p) (fun x => (x < k)%nat).
Proof.
  intros D f g Each. rewrite !E_draw by assumption. apply sum_le. intros x X%in_below.
  apply Rmult_le_compat_l; [now apply D | auto].
Qed.

Lemma surely_choice {A} (none : A) l : l <> [] -> surely (choice none l) (fun x => In x l).
Proof.
  intros L. eapply surely_bind.
  - apply surely_draw, uniform_distribution. destruct l; [easy | simpl; lia].
  - intros i I. now apply surely_return, nth_In.
Qed.

Lemma surely_independent {A} t (trial : Chance A) p :
  surely trial p -> surely (independent t trial) (fun xs => length xs = t /\
      forall x, In x xs -> p x).
Proof.
  intros Sure. induction t as [| t IH]; [now apply surely_return |].
  apply (surely_bind _ _ _ _ Sure). intros x Has.
  apply (surely_bind _ _ _ _ IH). intros xs [<- Each].
  apply surely_return. split; [reflexivity |]. intros y [<- | Y]; auto.
Qed.

Lemma surely_length {A} t (trial : Chance A) :
  surely (independent t trial) (fun xs => length xs = t).
Proof.
  eapply surely_weaken.
  - now apply surely_independent with (p := fun _ => True), surely_always.
  - now intros xs [Length _].
Qed.

Lemma likely_independent {A} t (trial : Chance A) risk p : 0 <= risk -> likely risk trial p ->
  likely (INR t * risk) (independent t trial) (fun xs => forall x, In x xs -> p x).
Proof.
  intros Risk Each. induction t as [| t IH]; [apply likely_return; [simpl; lra | easy] |].
  pose proof (pos_INR t). rewrite S_INR.
  apply (likely_bind risk (INR t * risk) _ _ _ p); [easy | | nra | lra].
  intros x Has. apply (likely_then _ _ _ _ _ IH). intros xs Rest.
  apply surely_return. intros y [<- | Y]; auto.
Qed.

Lemma with_replacement_eq {A} t (l : list A) : l <> [] ->
  exists none, @with_replacement R _ _ t l = independent t (choice none l).
Proof. destruct l as [| x l]; [easy | now exists x]. Qed.

Lemma surely_with_replacement {A} t (l : list A) : l <> [] ->
  surely (with_replacement t l) (fun xs => length xs = t /\ incl xs l).
Proof.
  intros L. destruct (with_replacement_eq t l L) as [none ->].
  now apply surely_independent, surely_choice.
Qed.

(* [sample_of] takes the whole list, or at least a·ln b draws. *)
Lemma sample_of_cases {A} (l : list A) (a b : R) :
  sample_of l a b = Return l \/
  exists t, a * ln b <= INR t < INR (length l) /\ l <> [] /\ sample_of l a b = with_replacement t l.
Proof.
  unfold sample_of. on_reals. compare_all; [right | now left].
  exists (round_up (a * ln b)). rewrite Nat.min_r in * by lia.
  repeat split; [apply round_up_above | now apply lt_INR | now destruct l].
Qed.

Lemma surely_sample_of {A} (l : list A) (a b : R) : surely (sample_of l a b) (fun xs => incl xs l).
Proof.
  destruct (sample_of_cases l a b) as [-> | (t & _ & L & ->)].
  - apply surely_return, incl_refl.
  - now apply (surely_weaken _ _ _ (surely_with_replacement t l L)).
Qed.

(** Going through a list *)

Lemma surely_first_result {A B} (l : list A) (try : A -> Chance (option B)) (p :
    A -> option B -> Prop) :
  (forall x, In x l -> surely (try x) (p x)) ->
  surely (first_result l try)
    (fun found => if found then exists x, In x l /\ p x found else forall x, In x l -> p x None).
Proof.
  induction l as [| x l IH]; intros Each; [now apply surely_return |].
  eapply surely_bind; [apply Each; now left |]. intros [b |] Has.
  - apply surely_return. exists x. auto with datatypes.
  - eapply surely_weaken; [apply IH; auto with datatypes |]. intros [b |].
    + intros (y & Y & Found). exists y. auto with datatypes.
    + intros Rest y [<- | Y]; auto.
Qed.

Lemma surely_first_passing {A} (l : list A) (test : A -> Chance bool) (p : A -> bool -> Prop) :
  (forall x, In x l -> surely (test x) (p x)) ->
  surely (first_passing l test) (fun found =>
    match found with Some x => In x l /\ p x true | None => forall x, In x l -> p x false end).
Proof.
  intros Each. eapply surely_weaken.
  - apply surely_first_result
      with (p := fun x found => match found with Some y => y = x /\ p x true
          | None => p x false end).
    intros x X. apply (surely_bind _ _ _ _ (Each x X)). intros [|] Has; now apply surely_return.
  - intros [y |]; [now intros (x & X & -> & Has) | easy].
Qed.

Lemma surely_found_in {A} (l : list A) (test : A -> Chance bool) :
  surely (first_passing l test) (fun found => forall x, found = Some x -> In x l).
Proof.
  eapply surely_weaken; [apply surely_first_passing with (p := fun _ _ => True) |].
  - intros. now apply surely_always.
  - now intros found Found x ->.
Qed.

Lemma E_first_passing {A} x (l : list A) (test : A -> Chance bool) f :
  E (first_passing (x :: l) test) f
  = E (bind (test x) (fun passed => if passed then Return (Some x) else first_passing l test)) f.
Proof. unfold first_passing. cbn [first_result]. rewrite !E_bind. apply E_ext. now intros [|]. Qed.

(* If each test rarely passes a bad member, then rarely is one found. *)
Lemma likely_found_good {A} (l : list A) (test : A -> Chance bool) (good : A -> Prop) risk :
  0 <= risk -> (forall x, likely risk (test x) (fun passed => passed = true -> good x)) ->
  likely (INR (length l) * risk) (first_passing l test) (fun found => forall x, found = Some x ->
      good x).
Proof.
  intros Risk Each. induction l as [| x l IH]; [apply likely_return; [simpl; lra | easy] |].
  pose proof (pos_INR (length l)). unfold likely, Pr. rewrite E_first_passing.
  cbn [length]. rewrite S_INR.
  eapply (likely_bind risk (INR (length l) * risk)); [apply Each | | nra | lra].
  intros [|] Good; [| exact IH]. apply likely_return; [nra |]. intros y [= <-]. auto.
Qed.

(* If one member rarely fails its test, then rarely is none found. *)
Lemma likely_some_found {A} (l : list A) (test : A -> Chance bool) x risk :
  0 <= risk -> In x l -> likely risk (test x) (fun passed => passed = true) ->
  likely risk (first_passing l test) (fun found => found <> None).
Proof.
  intros Risk X Passes. induction l as [| y l IH]; [easy |].
  unfold likely, Pr. rewrite E_first_passing. destruct X as [-> | Later].
  - apply (likely_then _ _ _ _ _ Passes). intros passed ->. now apply surely_return.
  - apply likely_after_any. intros [|]; [now apply likely_return | auto].
Qed.

(* One entry of the results has the law of its own program. *)
Lemma E_for_each {A B} (l : list A) (run : A -> Chance B) none none' i f : (i < length l)%nat ->
  E (for_each l run) (fun ys => f (nth i ys none')) = E (run (nth i l none)) f.
Proof.
  revert i. induction l as [| x l IH]; intros i I; [easy |].
  cbn [for_each]. rewrite E_bind. destruct i as [| i]; cbn [nth].
  - apply E_ext. intros y. rewrite E_bind. cbn [E nth]. apply E_constant.
  - rewrite <- (E_constant (run x) (E _ f)). apply E_ext. intros y.
    rewrite E_bind. cbn [E nth]. apply IH. simpl in I. lia.
Qed.

Lemma surely_for_each {A B} (l : list A) (run : A -> Chance B) p none none' :
  (forall x, surely (run x) (p x)) ->
  surely (for_each l run) (fun ys => forall i, (i < length l)%nat ->
      p (nth i l none) (nth i ys none')).
Proof.
  intros Each. induction l as [| x l IH]; [now apply surely_return |].
  apply (surely_bind _ _ _ _ (Each x)). intros y Has.
  apply (surely_bind _ _ _ _ IH). intros ys Rest.
  apply surely_return. intros [| i] I; [assumption | apply Rest; simpl in I; lia].
Qed.
