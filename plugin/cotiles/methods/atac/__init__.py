"""ATAC: who around an actor is active on some topics at one moment.

After Das, Anwar and Bhuiyan, "Attribute Driven Temporal Active Local Online Community Detection",
ASONAM 2020.

The paper's preparation of text (sections IV-A and B) is not here, since labels are made when the
input is read. `docs/active.md` says how that differs.
"""
