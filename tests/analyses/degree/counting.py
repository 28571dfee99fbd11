import numpy as np
import pandas as pd

# A method that ships keeps its queries in cypher/analyses/NAME/, and calls `writer.write`.
_WRITE_BUSIEST = "MERGE (busiest:Busiest {cotiles: true}) SET busiest.actor = $actor"


def count_contacts(source, settings, *, write=False):
    writer = source.writer("degree") if write else None
    graph = source.snapshot().graph
    contacts = pd.Series(np.diff(graph.adjacency.indptr), graph.actors)
    contacts = contacts[contacts >= settings.fewest_contacts]
    if writer:
        writer.actors({actor: {"contactCount": count} for actor, count in contacts.items()})
        writer.run(source.store.schema.render(_WRITE_BUSIEST), actor=contacts.idxmax())
    return contacts.rename_axis("actor").reset_index(name="contacts")
