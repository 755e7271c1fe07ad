ARG NODE_IMAGE=node:26.8.2-bookworm-slim

# A checkout has sources to build. An installed package, or a folder from `ptpemu compose --out`, has them built.
FROM ${NODE_IMAGE} AS build
WORKDIR /app
COPY . .
RUN if [ -d src ]; then \
      npm ci --ignore-scripts --no-audit && node scripts/build.mjs --clean && \
      rm -rf node_modules src scripts tsconfig.json package-lock.json; \
    fi && chmod -R a+rX . && chmod a+x docker/*.sh

FROM ${NODE_IMAGE} AS dependencies
WORKDIR /app
COPY --from=build /app/package.json ./
COPY --from=build /app/dist/image-lock.json package-lock.json
RUN npm ci --omit=dev --ignore-scripts --no-audit

FROM ${NODE_IMAGE}
# A new volume takes its owner from the folder that it covers.
RUN mkdir -p /data /run/ptpemu && chown node:node /data /run/ptpemu
COPY --from=dependencies /app/node_modules /app/node_modules
# All that .dockerignore lets in, less the sources.
COPY --from=build /app /app
COPY --from=build /app/docker/entrypoint.sh /usr/local/bin/ptpemu
COPY --from=build /app/docker/health.sh /usr/local/bin/ptpemu-health
USER node
WORKDIR /data
EXPOSE 319/udp 320/udp 9319 9320
ENTRYPOINT ["ptpemu"]
CMD ["--help"]
