FROM node:24-bookworm-slim AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY tsconfig.json ./
COPY scripts/build.mjs scripts/
COPY src src
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund && mkdir data

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /build/node_modules node_modules
COPY --from=build /build/dist dist
COPY package.json LICENSE ./
COPY config config
# The embedded journal's folder. With brokers, nothing is written anywhere.
COPY --from=build --chown=1000:1000 /build/data /data
ENV NODE_ENV=production DCRS_HOST=0.0.0.0 DCRS_DATA=/data
# A number, so that Kubernetes can verify runAsNonRoot.
USER 1000:1000
EXPOSE 9464
ENTRYPOINT ["node", "/app/dist/cli/main.js"]
CMD ["run"]
