UNWIND $rows AS row
CREATE (window:Window {cotiles: true})
SET window += row.values,
    window.start = datetime.fromEpoch(row.start[0], row.start[1]),
    window.end = datetime.fromEpoch(row.end[0], row.end[1])
