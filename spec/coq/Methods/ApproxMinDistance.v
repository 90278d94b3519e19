(* approx-min-distance: prompters raise a bound under each Ŵ, until none lifts much of the lowest
   bucket. The loops count down [batches] and [rounds], which start at more than they can use. *)

From Spec Require Export Comparisons Graph.

(* Take u out of the queue, and send those ahead of it to the back. *)
Fixpoint queue_after (u : nat) ahead queue :=
  match queue with
  | [] => ahead
  | i :: rest => if i =? u then rest ++ ahead else queue_after u (ahead ++ [i]) rest
  end.

(* The queries of these candidates on those, as the reference counts them. *)
Definition queries_between these those := length (flat_map (fun i => without i those) these).

Section ApproxMinDistance.
Context {T : Type} `{Numbers T}.
Local Open Scope number.

(* A batch asks about [batch] pairs at most. After [patience] queries, the method asks all pairs. *)
Variables (n : nat) (width risk batch : T) (patience : nat).

(* This is ⌊value / width⌋. *)
Definition bucket (value : T) :=
  let k := ceiling (value / width) in if #k <=? value / width then k else pred k.
Definition is_lifted lowest value := (bucket lowest <? bucket value)%nat.
Definition lowest_bucket (bounds : nat -> T) :=
  let lowest := smallest (below n) bounds in filter (fun j => negb (is_lifted lowest (bounds j))) (below n).

Definition is_prompter lowest tried i :=
  values <~ each tried (ask i); Done (risk / 4 <=? share values (is_lifted lowest)).

(* The first prompter in the queue, and all who were asked. The size of a batch doubles. *)
Fixpoint find_prompter batches size lowest tried queue : Program T (option nat * list nat) :=
  match batches, queue with
  | S batches', first :: rest =>
      let asked := first :: firstn (pred size) rest in
      let size' := ceiling (smaller (2 * #size) (batch / #(length tried))) in
      prompters <~ those asked (is_prompter lowest tried);
      match prompters with
      | u :: _ => Done (Some u, asked)
      | [] => later <~ find_prompter batches' size' lowest tried (skipn (pred size) rest);
              Done (fst later, asked ++ snd later)
      end
  | _, _ => Done (None, [])
  end.

Fixpoint settled_bucket rounds spent bounds queue : Program T (list nat) :=
  match rounds with O => Done [] | S rounds' =>
    if (spent <? patience)%nat then
      tried <~ free (sample_of (lowest_bucket bounds) (16 / risk) (2 * #n / risk));
      found <~ find_prompter (length queue) 1%nat (smallest (below n) bounds) tried queue;
      match fst found with
      | None => Done (lowest_bucket bounds)
      | Some u =>
          row <~ each (below n) (ask u);
          settled_bucket rounds' (spent + queries_between (snd found) tried + pred n)%nat
            (tabulate n (fun j => larger (bounds j) (nth j row 0))) (queue_after u [] queue)
      end
    else w <~ ask_all n Query; Done (lowest_bucket (max_semi_distance n w))
  end.

Definition approx_min_distance :=
  members <~ settled_bucket (S n) O (fun _ => 0) (below n); free (choice O members).
End ApproxMinDistance.
