(* The graph of a threshold, and the exact search for a vertex that no edge enters. *)

From Spec Require Export Graph.
From Proofs Require Export Extremes Draws.

(* The search as a function of the semi-distances. *)
Section Plain.
Context {T : Type} `{Numbers T}.
Local Open Scope number.
Variables (n : nat) (w : nat -> nat -> T) (b : T).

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
End Plain.

Section Graph.
Variables (n : nat) (w : nat -> nat -> R) (b : R).

Definition is_source v := forall u, (u < n)%nat -> w u v <= b.

Lemma in_neighbours_iff u v : In u (in_neighbours n w b v) <-> (u < n)%nat /\ b < w u v.
Proof. unfold in_neighbours, edge. now rewrite filter_In, in_below, less_true. Qed.

Hypothesis some_vertex : (1 <= n)%nat.

Lemma search_finds_a_source scans V seen v :
  fst (exact_search n w b scans V seen) = Some v -> In v V /\ is_source v.
Proof.
  revert V seen. induction scans as [| scans IH]; intros [| first rest] seen; try easy.
  cbn [exact_search]. set (next := argmin _ seen). set (top := argmax _ _).
  unfold edge. destruct (less_spec b (w top next)) as [_ | NoEdge].
  - now intros [[Kept _]%filter_In Source]%IH.
  - intros [= <-]. split; [now apply argmin_in |]. intros u U.
    apply Rle_trans with (2 := NoEdge). now apply (argmax_above n (fun u => w u _)).
Qed.

(* A source is never ruled out, and each scan rules out another vertex. *)
Lemma search_spares_sources scans V seen source :
  incl V (below n) -> In source V -> is_source source -> seen source <= b ->
  let (found, unsettled) := exact_search n w b scans V seen in
  In source unsettled /\ (found = None -> scans < length V)%nat.
Proof.
  intros Inside Member Source. revert V seen Inside Member.
  induction scans as [| scans IH]; intros [| first rest] seen Inside Member Seen; try easy.
  { split; [assumption | simpl; lia]. }
  cbn [exact_search]. set (V := first :: rest) in *. set (v := argmin V seen).
  set (u := argmax _ _).
  set (seen' j := larger (seen j) (larger (w v j) (w u j))).
  unfold edge. destruct (less_spec b (w u v)) as [Edge | _]; [| easy].
  assert (InV : In v V) by now apply argmin_in.
  assert (Still : seen' source <= b).
  { unfold seen'. rewrite !larger_Rmax. repeat apply Rmax_lub; [assumption | |]; apply Source.
    - now apply in_below, Inside.
    - now apply argmax_below. }
  assert (Shorter : (length (filter (fun j => at_most (seen' j) b) V) < length V)%nat).
  { apply (filter_shorter _ _ v InV), at_most_false. unfold seen'. rewrite !larger_Rmax.
    now do 2 apply Rlt_le_trans with (2 := Rmax_r _ _). }
  specialize (IH (filter (fun j => at_most (seen' j) b) V) seen').
  subst seen'. cbv beta in *. destruct (exact_search _ _ _ _ _ _) as [found unsettled].
  destruct IH as [Kept Few]; [intros j J%filter_In; now apply Inside | | assumption |].
  - apply filter_In. now rewrite at_most_true.
  - split; [assumption |]. intros None%Few. lia.
Qed.
End Graph.
