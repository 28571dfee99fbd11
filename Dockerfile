FROM python:3.12-slim AS build
RUN python -m venv /opt/cotiles
COPY pyproject.toml hatch_build.py README.md LICENSE /source/
COPY plugin /source/plugin
COPY jobs /source/jobs
COPY cypher /source/cypher
COPY migrations /source/migrations
RUN /opt/cotiles/bin/pip install --no-cache-dir /source

FROM python:3.12-slim
COPY --from=build /opt/cotiles /opt/cotiles
# The engine is compiled once, here, for any processor and in a folder that any user can read.
ENV PATH=/opt/cotiles/bin:$PATH NUMBA_CACHE_DIR=/opt/cotiles/kernels NUMBA_CPU_NAME=generic
RUN python -m cotiles.pipeline.warm_up && chmod -R a+rX /opt/cotiles/kernels
RUN useradd --uid 10001 --create-home cotiles
USER 10001
WORKDIR /home/cotiles
# A container is reached from outside its loopback, so the service asks for COTILES_TOKEN.
ENV COTILES_HOST=0.0.0.0 COTILES_PORT=8765
EXPOSE 8765
HEALTHCHECK --interval=15s --timeout=15s --start-period=60s \
    CMD ["python", "-c", "import os, urllib.request as r; r.urlopen(f\"http://127.0.0.1:{os.environ['COTILES_PORT']}/ready\")"]
ENTRYPOINT ["cotiles"]
CMD ["serve"]
