(* What the programs that ask about the graph answer, and how many questions they ask. *)

From Proofs Require Export ExactSearch Running.

Lemma filter_of_map {A B} (h : A -> B) test l :
  filter test (map h l) = map h (filter (fun x => test (h x)) l).
Proof. induction l as [| x l IH]; simpl; [| rewrite IH; destruct (test (h x))]; reflexivity. Qed.

Lemma nth_of_table {B} n (f : nat -> B) none i : (i < n)%nat -> nth i (map f (below n)) none = f i.
Proof.
  intros I. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, below_length.
  unfold below. now rewrite map_nth, seq_nth.
Qed.

(* The first least member depends only on the values at the members. *)
Lemma first_least_of_map {A B} (h : A -> B) none none' l (f : A -> R) g :
  l <> [] -> (forall x, In x l -> g (h x) = f x) ->
  first_least none' (map h l) g = h (first_least none l f).
Proof.
  intros Some Same. unfold first_least.
  replace (hd none' (map h l)) with (h (hd none l)) by now destruct l.
  assert (Start : g (h (hd none l)) = f (hd none l)) by (apply Same; destruct l; [easy | now left]).
  clear Some. revert Start. generalize (hd none l).
  induction l as [| x l IH]; intros start Start; [reflexivity |].
  cbn [map fold_left]. rewrite Start, Same by now left.
  destruct (less (f x) (f start)); apply IH; auto with datatypes.
Qed.

Lemma argmax_of_same l (f g : nat -> R) :
  l <> [] -> (forall i, In i l -> g i = f i) -> argmax l g = argmax l f.
Proof.
  intros Some Same. unfold argmax, argmin. rewrite <- (map_id l) at 1.
  apply (first_least_of_map (fun i => i)); [assumption |]. intros i I. now rewrite Same.
Qed.

Section Graph.
Variables (n : nat) (w distance : nat -> nat -> R) (b : R).
Local Notation gives := (gives w distance every_question).

Lemma gives_ask_edge u v : gives (ask_edge b u v) (edge w b u v) 1.
Proof. reflexivity. Qed.

Lemma gives_those {A} (l : list A) test value :
  (forall x, gives (test x) (value x) 1) -> gives (those l test) (filter value l) (length l).
Proof.
  intros Each. rewrite <- (Nat.mul_1_r (length l)).
  eapply gives_then; [apply gives_each; intros x _; apply Each |].
  induction l as [| x l IH]; simpl; [| destruct (value x); simpl]; congruence.
Qed.

Lemma gives_in_neighbours v : gives (ask_in_neighbours n b v) (in_neighbours n w b v) n.
Proof. rewrite <- (below_length n) at 3. apply gives_those. intros u. apply gives_ask_edge. Qed.

Hypothesis some_vertex : (1 <= n)%nat.

(* A scan asks for one column, and for one row on the survivors. *)
Lemma gives_scans scans : forall V seen, incl V (below n) -> exists cost,
  gives (scan_survivors n b scans (map (fun j => (j, seen j)) V)) (exact_search n w b scans V seen) cost
  /\ (cost <= scans * (2 * n) \/ n < length V)%nat.
Proof.
  induction scans as [| scans IH]; intros V seen Inside.
  { exists O. split; [| lia]. cbn. now rewrite map_map, map_id. }
  destruct V as [| first rest]; [exists O; split; [reflexivity | lia] |].
  cbn [scan_survivors exact_search map].
  change (_ :: map ?h rest) with (map h (first :: rest)). set (V := first :: rest) in *.
  rewrite (first_least_of_map _ O _ V seen), map_map, map_id by easy. cbn [fst]. fold (argmin V seen).
  set (v := argmin V seen). set (u := argmax (below n) (fun u => w u v)).
  set (seen' j := larger (seen j) (larger (w v j) (w u j))).
  set (kept := filter _ V). assert (Fewer : (length kept <= length V)%nat) by apply filter_no_longer.
  destruct (IH kept seen') as (later & Later & Bound); [apply (incl_tran (incl_filter _ _) Inside) |].
  exists (n + if edge w b u v then length V + later else O)%nat.
  split; [| destruct (edge w b u v); lia].
  eapply gives_chain with (c' := if edge w b u v then (length V + later)%nat else O).
  { now apply gives_each with (value := fun i => (w i v, w v i)) (c := 1%nat). }
  2: { rewrite below_length. lia. }
  rewrite (argmax_of_same _ (fun u => w u v));
    [| now apply below_nonempty | intros i I%in_below; now rewrite nth_of_table].
  fold u. rewrite nth_of_table by now apply argmax_below. cbn [fst]. fold (edge w b u v).
  destruct (edge w b u v); [| reflexivity]. eapply gives_chain.
  - apply gives_each with (value := fun survivor => (fst survivor, seen' (fst survivor))) (c := 1%nat).
    intros survivor (j & <- & J%Inside%in_below)%in_map_iff. now rewrite nth_of_table.
  - rewrite map_map, filter_of_map. exact Later.
  - rewrite map_length. lia.
Qed.

Lemma gives_exact_search scans V : incl V (below n) -> (length V <= n)%nat -> exists cost,
  gives (ask_exact_search n b scans V) (exact_search n w b scans V (fun _ => 0)) cost /\
  (cost <= scans * (2 * n))%nat.
Proof.
  intros Inside Few. destruct (gives_scans scans V (fun _ => 0) Inside) as (cost & Gives & Bound).
  exists cost. split; [exact Gives | lia].
Qed.
End Graph.
